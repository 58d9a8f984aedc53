"""Tables of the structural estimator."""

from typing import Any

import numpy as np
import pandas as pd

from eulerbounds.exhibits.table import Table, gaps, numbers, span, with_spread


def structural_table2(
    structural_monte_carlo: pd.DataFrame,
    structural_coverage: pd.DataFrame,
    published_structural: pd.DataFrame,
) -> Table:
    keys = ["households", "periods", "theta"]
    paper = published_structural.set_index(keys).add_prefix("published_").reset_index()
    data = structural_monte_carlo.merge(structural_coverage, on=keys)
    data = data.merge(paper, on=keys, how="left")
    data["gap"] = data["mean"] - data["published_mean"]
    cells = {
        "N": numbers(data["households"], ","),
        "T": data["periods"],
        "θ": numbers(data["theta"], "g"),
        "Ours (sd)": with_spread(data["mean"], data["sd"]),
        "Thesis (sd)": with_spread(data["published_mean"], data["published_sd"]),
        "Gap": gaps(data["gap"]),
        "Mean se": numbers(data["mean_se"]),
        "Coverage": numbers(data["coverage"], ".0%"),
        "Of ± 1.96 se": numbers(data.get("wald_coverage", data["coverage"]), ".0%"),
        "Runs": data["runs"],
        "Failed": data["failed"],
    }
    note = f"Synthetic panels. The 95% intervals hold θ in {data['coverage'].mean():.1%} of runs."
    return Table(data, cells, 0, note)


def structural_estimates(estimates: pd.DataFrame, bounds: dict[str, Any]) -> Table:
    """θ is set beside ρ times both methods' limits on θ/ρ, for the same measure and group."""
    keys = ["measure", "group"]
    limits = pd.DataFrame(bounds["intervals"]).set_index(keys)[["lower", "upper"]].astype(float)
    absent = {end: np.nan for end in ("score_low", "score_high") if end not in estimates}
    data = estimates.assign(**absent).join(limits, on=keys)
    for bound in ("lower", "upper"):
        data[bound] = (data[bound] * data["rho"]).where(data["parameter"] == "theta")
    ours = pd.DataFrame(bounds.get("inequality", []), columns=[*keys, "ci_low", "ci_high"])
    data = data.join(ours.set_index(keys).astype(float), on=keys)
    for end in ("ci_low", "ci_high"):
        data[end] = (data[end] * data["rho"]).where(data["parameter"] == "theta")
    fits = ["group", "specification"]
    first = ~data.duplicated(fits)
    shown = data[first | data["converged"]]
    first = first[shown.index]
    cells = {
        "Group": shown["group"].where(first),
        "Specification": shown["specification"].where(first),
        "Parameter": shown["parameter"].where(shown["converged"], "no estimate"),
        "Estimate (se)": with_spread(shown["estimate"], shown["se"]),
        "Its 95% interval": span(shown["score_low"], shown["score_high"]).where(
            shown["score_low"].notna()
        ),
        "Inequality interval": span(shown["ci_low"], shown["ci_high"]).where(
            shown["ci_low"].notna()
        ),
        "Paper's bounds": span(shown["lower"], shown["upper"]).where(shown["lower"].notna()),
        "LR p": numbers(shown["lr_p"]).where(first),
        "Wald p": numbers(shown["wald_p"]).where(first),
        "n": numbers(shown["n"], ",").where(first),
    }
    failures = "".join(
        f" {row.group}, {row.specification}: {row.failure}."
        for row in shown[~shown["converged"]].itertuples()
    )
    note = f"Panel: {data['panel'].iloc[0]}. Measure: {data['measure'].iloc[0]}.{failures}"
    if (truth := bounds.get("truth")) is not None:
        rho = data["rho"].mode().iloc[0]
        note += f" The true θ/ρ is {truth:z.3f}, so θ is {truth * rho:z.3f} at ρ = {rho:.3g}."
    return Table(data, cells, 3, note)


def structural_first_stage(first_stage: pd.DataFrame) -> Table:
    data = first_stage.drop(columns="specification")
    wide = data.pivot(index="quantity", columns="group", values="value")
    wide = wide.reindex(data["quantity"].unique()).reset_index()
    counts = wide["quantity"].str.match("rows|dropped")
    cells = {"Quantity": wide["quantity"]} | {
        f"Group {group}": numbers(wide[group], ",.0f").where(counts, numbers(wide[group], "z.4f"))
        for group in data["group"].unique()
    }
    return Table(data, cells, 1, f"Panel: {data['panel'].iloc[0]}.")

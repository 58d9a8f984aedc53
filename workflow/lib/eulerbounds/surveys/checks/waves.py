"""The table by wave, and the waves that stand out in it: by the rows they lose, or by a mean."""

from collections.abc import Iterator
from typing import Any, Literal, NamedTuple

import numpy as np
import pandas as pd

from eulerbounds.notices import Notice, as_json, warning
from eulerbounds.surveys.checks.wave_means import WaveMeans
from eulerbounds.surveys.layouts import CONTROL, Layout
from eulerbounds.surveys.ledger import LOSSES, Ledger, Tally
from eulerbounds.surveys.panel import logs, real
from eulerbounds.surveys.values import wanted
from eulerbounds.surveys.values.identity import LEAST_LINKS

# A change between waves must pass this many standard errors, and also one of the limits below.
LEAST_Z = 4
FACTORS = {"consumption": 1.5, "income": 2, "wealth": 3, "weight": 5}
# For a count of people: a fixed part, and a share of the mean for each year, as fertility moves.
COUNT_LIMIT, YEARLY_SHARE = 0.1, 0.05
SHARE_LIMIT = 0.25  # For the share of rows that a step loses, or that are in the largest group.
SPREADS_LIMIT = 0.5  # For anything else, in standard deviations.
NO_CONSUMPTION = "no positive consumption"


class Role(NamedTuple):
    name: str
    values: np.ndarray  # In logs for an amount.
    kind: Literal["amount", "count", "share", "other", "shown"]
    factor: float = np.inf  # The limit for an amount.


def by_wave(
    rows: pd.DataFrame, layout: Layout, ledger: Ledger
) -> tuple[list[dict[str, Any]], list[Notice]]:
    """A record for each wave and role, and a notice for each step or role that stands out."""
    tallies = [*ledger.tallies, *_unusable_rows(rows, layout)]
    wave, years = pd.factorize(rows["year"].to_numpy(), sort=True)
    counts = _counts(tallies, pd.Series(np.bincount(wave), years))
    notices = list(uneven_losses(tallies))
    odd = {year for notice in notices for year in notice.values["waves"]}
    counts["loss_stands_out"] = counts.index.isin(odd)

    def records(role: str, means: pd.Series, odd: list[int]) -> list[dict[str, Any]]:
        table = counts.assign(role=role, mean=means, stands_out=counts.index.isin(odd))
        return as_json(table.reset_index(names="year").to_dict("records"))

    found = []
    household = None if layout.cross_sections else rows["household"].to_numpy()
    for role in _roles(rows, layout):
        age = None if role.name in ("age", "price") else rows["age"].to_numpy()
        means = WaveMeans(role.values, wave, years, age)
        levels, jumps = means.levels["mean"], _jumps(role, means, household)
        waves = _further_from_the_rest(jumps, levels)
        found += records(role.name, np.exp(levels) if role.kind == "amount" else levels, waves)
        if waves:
            notices.append(_notice(role, jumps, layout).with_values(waves=waves))
    for tally in tallies:
        if tally.nature == "share":
            found += records(tally.name, _shares(tally), [])
    return found, notices


def uneven_losses(tallies: list[Tally]) -> Iterator[Notice]:
    for tally in (tally for tally in tallies if tally.nature == "loss"):
        among = tally.counts["among"][lambda count: count >= LEAST_LINKS]
        share = _shares(tally)[among.index]
        jump, error = share.diff().abs(), np.sqrt((share * (1 - share) / among).rolling(2).sum())
        if len(jumps := jump[(jump > SHARE_LIMIT) & (jump > LEAST_Z * error)]):
            is_high = share > share.rolling(2).mean()[jumps.idxmax()]
            shares = {"high": share[is_high].mean(), "low": share[~is_high].mean()}
            waves = share.index[is_high]
            notice = warning("wave_loses_rows", step=tally.name, waves=waves, **shares)
            notice = notice.with_values(**tally.facts)
            # A survey may skip its questions on spending in some years.
            was_not_asked = tally.name == NO_CONSUMPTION and shares["high"] == 1
            yield notice.as_note() if was_not_asked else notice


def _shares(tally: Tally) -> pd.Series:
    return tally.counts["chosen"] / tally.counts["among"]


def _unusable_rows(rows: pd.DataFrame, layout: Layout) -> list[Tally]:
    """They stay in the panel, but the estimators cannot use them."""
    tests = {
        "age unknown": (["age"], rows["age"].isna()),
        "children unknown": (["kids"], rows["kids"].isna()),
        NO_CONSUMPTION: ([*layout.consumption], ~rows[[*layout.consumption]].gt(0).any(axis=1)),
    }
    if "weight" in rows:
        tests["weight missing or zero"] = (["weight"], ~rows["weight"].gt(0))
    ledger, sources, left = Ledger(), wanted.sources(layout), np.ones(len(rows), dtype=bool)
    for step, (roles, fails) in tests.items():
        if fails.any():
            columns = [name for role in roles for name in sources[role].names]
            ledger.drop(step, rows["year"][left], fails.to_numpy()[left], columns=columns)
            left &= ~fails.to_numpy()
    return [tally._replace(facts=tally.facts | {"stay": True}) for tally in ledger.tallies]


def _counts(tallies: list[Tally], in_panel: pd.Series) -> pd.DataFrame:
    """By year: the rows that were read and kept, and the step that lost most."""
    years = in_panel.index.union([year for one in tallies for year in one.counts.index]).unique()

    def chosen(steps: list[Tally]) -> pd.DataFrame:
        found = pd.DataFrame(0, years.astype(int), list(dict.fromkeys(one.name for one in steps)))
        for step in steps:
            found[step.name] += step.counts["chosen"].reindex(years, fill_value=0)
        return found

    steps = [tally for tally in tallies if tally.nature != "share"]
    unusable = chosen([step for step in steps if step.facts.get("stay")])
    kept = in_panel.reindex(years, fill_value=0) - unusable.sum(axis=1)
    lost = chosen([step for step in steps if step.nature in LOSSES])
    lost.insert(0, "", 0)
    read = kept + chosen(steps).sum(axis=1)
    counts = pd.DataFrame({"rows_read": read, "rows_kept": kept}).astype(int)
    return counts.assign(main_loss=lost.idxmax(axis=1), rows_lost=lost.max(axis=1))[read > 0]


def _roles(rows: pd.DataFrame, layout: Layout) -> Iterator[Role]:
    # In a panel, the check of each household's ageing is sharper than one of the mean age.
    yield Role("age", rows["age"].to_numpy(), "other" if layout.cross_sections else "shown")
    for name in ("kids", "family_size"):
        if name in rows:
            yield Role(name, rows[name].to_numpy(), "count")
    for name in (*layout.consumption, "income", "wealth", "weight"):
        if name in rows:
            amounts = rows[name] if name == "weight" else real(rows, name)
            yield Role(name, logs(amounts), "amount", FACTORS.get(name, FACTORS["consumption"]))
    for name in ("youngest", *(CONTROL + name for name in layout.controls)):
        if name in rows:
            yield Role(name, rows[name].to_numpy(), "other")
    if "price" in rows:
        yield Role("price", rows["price"].to_numpy(), "shown")
    if len((group := rows["group"].cat).categories) > 1:
        codes = group.codes.to_numpy()
        yield Role("group", 1.0 * (codes == np.bincount(codes + 1)[1:].argmax()), "share")


def _jumps(role: Role, means: WaveMeans, household: np.ndarray | None) -> pd.DataFrame:
    """Those of the `steps` that are too large to be chance, or the survey's slow drift."""
    steps = means.steps(household)
    if role.kind == "shown" or steps.empty:
        return steps[:0]
    gap, size = steps.index - steps["before"], steps["mean"].abs()
    limit = {
        "amount": np.log(role.factor),
        "count": COUNT_LIMIT + YEARLY_SHARE * abs(means.values.mean()) * gap,
        "share": SHARE_LIMIT,
        "other": SPREADS_LIMIT * means.values.std(),
    }[role.kind]
    # Steady growth of an amount this fast is inflation that no price index takes out.
    if role.kind != "amount" and len(steps) > 2:
        size = np.minimum(size, (steps["mean"] - gap * (steps["mean"] / gap).median()).abs())
    return steps[(size > limit + 1e-9) & (size > LEAST_Z * np.sqrt(steps["variance"]))]


def _further_from_the_rest(jumps: pd.DataFrame, levels: pd.Series) -> list[int]:
    """Of the two waves around each jump, the one that is more likely at fault."""
    distance = (levels - levels.median()).abs().round(9)
    return sorted({distance[[year, before]].idxmax() for year, before in jumps["before"].items()})


def _notice(role: Role, jumps: pd.DataFrame, layout: Layout) -> Notice:
    if role.kind == "amount":
        changes = list(np.exp(jumps["mean"]).items())
        notice = warning("wave_off_level", measure=role.name, changes=changes)
    else:
        code = "wave_counts_otherwise" if role.kind == "count" else "wave_coded_otherwise"
        sizes = list(zip(jumps["before"], jumps.index, jumps["mean"], strict=True))
        notice = warning(code, role=role.name, is_of_kids=role.name == "kids", jumps=sizes)
    names = wanted.sources(layout)[role.name].names
    if layout.members and set(names) <= set(layout.made):
        return notice.with_values(roles=[role.name], columns=[layout.members.age], on_roster=True)
    return notice.with_values(roles=[role.name], columns=names)

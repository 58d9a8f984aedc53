"""The habit model on a clean panel, for each measure and group."""

from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np
import pandas as pd

from eulerbounds.errors import InputError, with_warnings
from eulerbounds.estimators.fitting.result import Fit
from eulerbounds.estimators.panel.pairs import drops_text, sift
from eulerbounds.studies.habits.estimator import gmm, identification, inference
from eulerbounds.studies.habits.estimator.curvature import curvature_bounds
from eulerbounds.studies.habits.estimator.result import HabitResult
from eulerbounds.studies.habits.estimator.terms import RHO
from eulerbounds.studies.habits.estimator.windows import Windows, adjacent
from eulerbounds.studies.habits.settings import HabitOptions
from eulerbounds.surveys.layouts import SHIFTER
from eulerbounds.surveys.panel import Panel
from eulerbounds.synthetic import NOTICE

Row = dict[str, Any]


def estimate_habits(
    panel: Panel, options: HabitOptions, name: str, synthetic: bool, on_the_data: Sequence[str] = ()
) -> HabitResult:
    """If there is no estimate at all, the reasons are an `InputError`."""
    panel.require_pairs("The habit estimator")
    warnings, estimates, fits = panel.unused_keys, [], []
    places = adjacent(panel.rows, options.period)
    obstacles = identification.panel_obstacles(panel, places, options.period)
    samples = [] if obstacles else _samples(panel, places, options, warnings)
    for measure, group, rows, used in samples:
        labels = {"panel": name, "measure": measure, "group": group}
        try:
            about, found, notes = _estimate(rows, used, options)
        except InputError as error:
            obstacles.append(f"{measure}, {group}: {error}")
            continue
        fits.append(labels | about)
        estimates += [labels | row for row in found]
        warnings += [f"{measure}, {group}: {note}" for note in notes]
    with with_warnings(lambda: warnings):
        if not fits:
            raise InputError("\n  ".join([f"{name} cannot identify the habit model:", *obstacles]))
    warnings += [*(f"No estimate for {obstacle}" for obstacle in obstacles), *_caveats(panel)]
    warnings = [*[NOTICE] * synthetic, *on_the_data, *warnings]
    return HabitResult.of(
        name, panel.columns, estimates, fits, warnings, synthetic, panel.college_groups
    )


def _caveats(panel: Panel) -> Iterator[str]:
    if "price" not in panel.rows:
        yield "With no `price` column, consumption and income are taken as real."
    if panel.trim:
        yield "`trim` cuts off the tails of the noise, so the lognormal correction is not exact."


def _shifters(rows: pd.DataFrame, options: HabitOptions) -> list[str]:
    return ["kids"] * options.children + [name for name in rows if name.startswith(SHIFTER)]


def _samples(
    panel: Panel, places: np.ndarray, options: HabitOptions, warnings: list[str]
) -> Iterator[tuple[str, str, pd.DataFrame, np.ndarray]]:
    """Real rows, and the windows that are usable. A window has the group of its wave t."""
    price = panel.rows["price"].where(panel.rows["price"] > 0) if "price" in panel.rows else 1.0
    group = panel.rows["group"].cat.codes.to_numpy()[places[1]]
    for measure in panel.measures:
        rows = panel.rows.assign(
            consumption=panel.rows[measure] / price, income=panel.rows["income"] / price
        )
        tests = {"no group": group >= 0} | _tests(rows, places, options, panel.trim)
        keep, drops = sift(np.ones(len(group), bool), tests)
        if not keep.all():
            reasons = drops_text(drops)
            warnings.append(
                f"{measure}: {keep.sum():,} of {len(keep):,} windows are used ({reasons})."
            )
        for code, name in enumerate(panel.rows["group"].cat.categories):
            yield measure, name, rows, places[:, keep & (group == code)]


def _tests(
    rows: pd.DataFrame, places: np.ndarray, options: HabitOptions, trim: float
) -> dict[str, np.ndarray]:
    def positive(name: str) -> np.ndarray:
        return rows[name].to_numpy()[places] > 0

    known = rows[_shifters(rows, options)].notna().all(axis=1).to_numpy()
    tests = {
        "no positive real consumption": positive("consumption").all(axis=0),
        "no positive gross return": positive("gross_return")[:3].all(axis=0),
        "no positive real income": positive("income")[1],
        "children or a shifter unknown": known[places[int(options.foreseen) :]].all(axis=0),
    }
    if "weight" in rows:
        tests["weight missing or zero"] = positive("weight")[1]
    if trim and tests["no positive real consumption"].any():
        logs = np.log(rows["consumption"].where(rows["consumption"] > 0).to_numpy())
        growth = np.diff(logs[places], axis=0)
        low, high = np.nanquantile(growth, [trim, 1 - trim])
        tests["trimmed"] = ((growth >= low) & (growth <= high)).all(axis=0)
    return tests


def _estimate(
    rows: pd.DataFrame, places: np.ndarray, options: HabitOptions
) -> tuple[Row, list[Row], list[str]]:
    """The fit, its parameters, and warnings."""
    identification.require_households(rows, places)
    shifters, notes = _shifters(rows, options), []
    if options.children and not np.diff(rows["kids"].to_numpy()[places[1:3]], axis=0).any():
        shifters.remove("kids")
        notes.append("the number of children never changes, so their θ is not estimated.")
    windows = Windows.of(rows, places, shifters, options.foreseen)
    doubts = identification.check_sample(rows, places, windows)
    found = gmm.fit(windows, options.estimator, options.noise)
    if not found:
        raise InputError(
            "the moments overflow, or do not vary. Look for wild consumption, or set `trim`."
        )
    robust = inference.infer(windows, options.estimator, found)
    doubts, test = doubts + inference.doubts(found, robust.test), robust.test
    notes += _of_intervals(found, robust)
    about = {
        "estimator": options.estimator,
        "households": len(windows.starts),
        "windows": places.shape[1],
        "j": test.statistic,
        "freedom": test.freedom,
        "p": test.p,
        "unreliable": bool(doubts),
        "doubts": "; ".join(dict.fromkeys(doubts)),
    }
    parameters = [
        {"parameter": name, "estimate": value, "se": se, "unreliable": bool(doubts)}
        | dict(zip(("ci_low", "ci_high"), robust.intervals[name], strict=True))
        for name, value, se in zip(found.names, found.estimate, found.se, strict=True)
        if name in robust.intervals
    ]
    return about | curvature_bounds(windows, found.estimate), parameters, notes


def _of_intervals(found: Fit, robust: inference.Inference) -> Iterator[str]:
    if empty := [name for name, (low, _) in robust.intervals.items() if np.isnan(low)]:
        yield f"there is no interval for {', '.join(empty)}: every value is rejected at 5%."
    elif robust.intervals["rho"][1] == found.parameters.highest[RHO]:
        yield (
            "rho is weakly identified: its interval reaches the end of its range. Use the "
            "intervals, as the estimates may be biased and the standard errors too small."
        )
    if not np.isnan(robust.untested_rho):
        yield (
            f"consumption growth varies too much to test a rho above {robust.untested_rho:.1f}. "
            "Every limit inside a parameter's range assumes that rho is no higher."
        )

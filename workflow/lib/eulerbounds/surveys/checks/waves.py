"""The table by wave, and the waves that stand out in it: by the rows they lose, or by a mean."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from typing import Any, Literal, NamedTuple

import numpy as np
import pandas as pd

from eulerbounds.notices import Notice, as_json, warning
from eulerbounds.surveys.checks.wave_means import Steps, WaveMeans
from eulerbounds.surveys.layouts import CONTROL, Layout
from eulerbounds.surveys.ledger import Ledger, Tally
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
    counts = _counts(tallies, dict(zip(years, np.bincount(wave), strict=True)))
    notices = list(uneven_losses(tallies))
    odd = {year for notice in notices for year in notice.values["waves"]}
    lines = [as_json(line) | {"loss_stands_out": line["year"] in odd} for line in counts]

    def records(role: str, means: dict[int, float], odd: list[int]) -> list[dict[str, Any]]:
        return [
            line
            | {
                "role": role,
                "mean": as_json(means.get(line["year"])),
                "stands_out": line["year"] in odd,
            }
            for line in lines
        ]

    found = []
    household = None if layout.cross_sections else rows["household"].to_numpy()
    for role in _roles(rows, layout):
        age = None if role.name in ("age", "price") else rows["age"].to_numpy()
        means = WaveMeans(role.values, wave, len(years), age)
        levels, jumps = means.levels.mean, _jumps(role, means, household, years)
        waves = years[_further_from_the_rest(jumps, levels)].tolist()
        shown = np.exp(levels) if role.kind == "amount" else levels
        found += records(role.name, dict(zip(years, shown, strict=True)), waves)
        if waves:
            notices.append(_notice(role, jumps, years, layout).with_values(waves=waves))
    for tally in tallies:
        if tally.nature == "share":
            found += records(tally.name, _shares(tally).to_dict(), [])
    return found, notices


def uneven_losses(tallies: list[Tally]) -> Iterator[Notice]:
    for tally in (tally for tally in tallies if tally.nature in ("loss", "unusable")):
        if not _shares(tally).max() > SHARE_LIMIT:
            continue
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
            ledger.drop(
                step, rows["year"][left], fails.to_numpy()[left], "unusable", columns=columns
            )
            left &= ~fails.to_numpy()
    return ledger.tallies


def _counts(tallies: list[Tally], in_panel: dict[int, int]) -> Iterator[dict[str, Any]]:
    """By year: the rows that were read and kept, and the step that lost most."""
    read, kept = Counter(in_panel), Counter(in_panel)
    lost: dict[int, Counter[str]] = defaultdict(Counter)
    for tally in (tally for tally in tallies if tally.nature != "share"):
        for year, count in tally.counts["chosen"].items():
            if tally.nature == "unusable":
                kept[year] -= count
            else:
                read[year] += count
            if count and tally.nature != "merge":
                lost[year][tally.name] += count
    for year in sorted(+read):
        step, count = max(lost[year].items(), key=lambda loss: loss[1], default=("", 0))
        counts = {"rows_read": read[year], "rows_kept": kept[year]}
        yield {"year": year, **counts, "main_loss": step, "rows_lost": count}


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


def _jumps(role: Role, means: WaveMeans, household: np.ndarray | None, years: np.ndarray) -> Steps:
    """Those of the steps that are too large to be chance, or the survey's slow drift."""
    steps = means.steps(household)
    gap, size = years[steps.after] - years[steps.before], np.abs(steps.change)
    if role.kind == "shown" or not len(size):
        return steps.where(np.zeros(len(size), dtype=bool))
    limit = {
        "amount": np.log(role.factor),
        "count": COUNT_LIMIT + YEARLY_SHARE * abs(means.values.mean()) * gap,
        "share": SHARE_LIMIT,
        "other": SPREADS_LIMIT * means.values.std(),
    }[role.kind]
    # Steady growth of an amount this fast is inflation that no price index takes out.
    if role.kind != "amount" and len(size) > 2:
        size = np.minimum(size, np.abs(steps.change - gap * np.median(steps.change / gap)))
    return steps.where((size > limit + 1e-9) & (size > LEAST_Z * steps.error))


def _further_from_the_rest(jumps: Steps, levels: np.ndarray) -> np.ndarray:
    """Of the two waves around each jump, the one that is more likely at fault."""
    if not len(jumps.after):
        return jumps.after
    distance = np.abs(levels - np.nanmedian(levels)).round(9)
    is_earlier = distance[jumps.before] > distance[jumps.after]
    return np.unique(np.where(is_earlier, jumps.before, jumps.after))


def _notice(role: Role, jumps: Steps, years: np.ndarray, layout: Layout) -> Notice:
    if role.kind == "amount":
        changes = list(zip(years[jumps.after], np.exp(jumps.change), strict=True))
        notice = warning("wave_off_level", measure=role.name, changes=changes)
    else:
        code = "wave_counts_otherwise" if role.kind == "count" else "wave_coded_otherwise"
        sizes = list(zip(years[jumps.before], years[jumps.after], jumps.change, strict=True))
        notice = warning(code, role=role.name, is_of_kids=role.name == "kids", jumps=sizes)
    names = wanted.sources(layout)[role.name].names
    if layout.members and set(names) <= set(layout.made):
        return notice.with_values(roles=[role.name], columns=[layout.members.age], on_roster=True)
    return notice.with_values(roles=[role.name], columns=names)

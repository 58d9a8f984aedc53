"""The birth hazard, fitted by logit on a household panel."""

from collections.abc import Callable, Iterable
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from scipy.special import expit

from eulerbounds.errors import InputError
from eulerbounds.estimators.first_stage.weighted import sandwich, weights, years_since
from eulerbounds.model.calibrate import hazard_age
from eulerbounds.model.settings import HazardPanel
from eulerbounds.notices import Notice
from eulerbounds.surveys.plain_table import read_columns

FERTILE_AGES = (20, 43)
MOST_CHILDREN = 3
# If this many spells after some number of children have no birth, families end at that number.
BARREN_SPELLS = 100
MOST_STEPS = 100


def fit_hazard_on_file(
    source: HazardPanel, warn: Callable[[Iterable[Notice]], None]
) -> dict[str, Any]:
    """On the rows that are one year apart, or the file's commonest number of years."""
    numeric = [source.year, source.age, *source.kids, *filter(None, [source.infants])]
    table, notices, _ = read_columns(
        Path(source.path), list(dict.fromkeys(numeric)), [source.household]
    )
    warn(notices)
    keys = [source.household, source.year]
    table = table.dropna(subset=keys).sort_values(keys)
    if table.duplicated(keys).any():
        raise InputError(f"{source.path}: some {' and '.join(keys)} repeat. Keep one row of each.")
    roles = {role: getattr(source, role) for role in ("household", "year", "age", "infants")}
    rows = pd.DataFrame({role: table[name] for role, name in roles.items() if name})
    rows["kids"] = table[list(source.kids)].sum(axis=1, skipna=False)
    commonest = rows.groupby("household", observed=True)["year"].diff().mode().head(1)
    return fit_hazard(birth_spells(rows, (1, *map(int, commonest))), source.path)


def birth_spells(rows: pd.DataFrame, gaps: tuple[int, ...]) -> pd.DataFrame:
    """The rows that end a spell of `gap` years, with the children `before` it and any `birth`.

    A birth is a `youngest` child whose age is below the gap. If that cannot be seen, it is a rise
    in the number of children, with `infants` at home if those are known.
    """
    gap, kids = years_since(rows, gaps), rows["kids"]
    before = kids.groupby(rows["household"], observed=True).shift()
    if "youngest" in rows and (birth := (kids > 0) & (rows["youngest"] < gap)).any():
        known = (kids == 0) | rows["youngest"].notna()
    else:
        birth, known = (kids > before) & (rows.get("infants", 1) > 0), kids.notna()
    usable = rows["age"].between(*FERTILE_AGES) & before.between(0, MOST_CHILDREN - 1)
    return rows.assign(gap=gap, before=before, birth=birth)[known & usable & gap.notna()]


def fit_hazard(spells: pd.DataFrame, source: str) -> dict[str, Any]:
    """The coefficients, and under `se` their standard errors."""
    births = _most_births(spells, source)
    spells = spells[spells["before"] < births]
    coefficients, covariance = _maximise(spells, births, source)
    return by_name(coefficients) | {
        "se": by_name(np.sqrt(np.diag(covariance))),
        "rows": len(spells),
        "births": int(spells["birth"].sum()),
    }


def by_name(coefficients: np.ndarray) -> dict[str, Any]:
    intercepts, slopes = coefficients[:-1].reshape(2, -1).tolist()
    return {"intercepts": intercepts, "slopes": slopes, "curvature": float(coefficients[-1])}


def _most_births(spells: pd.DataFrame, source: str) -> int:
    for count in range(MOST_CHILDREN):
        birth = spells["birth"][spells["before"] == count]
        if count and len(birth) >= BARREN_SPELLS and not birth.any():
            return count
        if birth.nunique() < 2:
            raise InputError(
                f"{source}: the birth hazard needs women aged {FERTILE_AGES[0]}–{FERTILE_AGES[1]} "
                f"with {count} children, seen in two waves in a row, some with a birth and some "
                "without. Check the columns, or use a larger panel."
            )
    return MOST_CHILDREN


def _maximise(spells: pd.DataFrame, births: int, source: str) -> tuple[np.ndarray, np.ndarray]:
    """Fisher scoring, on cells of like spells. No birth in a spell means none in any year of it."""
    grouped = spells.groupby(["age", "before", "gap"])
    cell, (age, before, gap) = grouped.ngroup().to_numpy(), np.transpose([*grouped.groups])
    birth, weight = spells["birth"].to_numpy(float), weights(spells)
    total, born = np.bincount(cell, weight), np.bincount(cell, weight * birth)
    lags = np.arange(gap.max())[:, None]
    x = hazard_age(age - lags)[..., None]
    dummies = np.eye(births)[before.astype(int)] * np.ones_like(x)
    design = np.concatenate([dummies, dummies * x, x**2], axis=2)  # by lag, cell and coefficient
    coefficients = np.append(np.full(births, -2.0), np.zeros(births + 1))
    with np.errstate(all="ignore"):  # a search that runs away never meets the test below
        for _ in range(MOST_STEPS):
            index = design @ coefficients
            chance = -np.expm1(-(np.logaddexp(0, index) * (lags < gap)).sum(axis=0))
            # A spell's score is this times its birth less that birth's chance.
            loading = np.einsum("lc,lck->ck", expit(index) * (lags < gap), design) / chance[:, None]
            information = (loading.T * total * chance * (1 - chance)) @ loading
            if not np.isfinite(information).all() or np.linalg.cond(information) > 1e10:
                break
            step = np.linalg.solve(information, (born - total * chance) @ loading)
            if np.abs(step).max() < 1e-9:
                scores = loading[cell] * (birth - chance[cell])[:, None]
                return coefficients, sandwich(spells, information, scores)
            coefficients += step / max(np.abs(step).max(), 1)
    raise InputError(f"{source}: the birth hazard's logit did not converge. Use more rows.")

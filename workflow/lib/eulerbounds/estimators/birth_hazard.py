"""The birth hazard, fitted by logit on a household panel."""

import warnings
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from eulerbounds.errors import InputError
from eulerbounds.model.calibrate import hazard_age
from eulerbounds.model.settings import HazardPanel
from eulerbounds.notices import Notice
from eulerbounds.surveys.plain_table import read_columns

FERTILE_AGES = (20, 43)
MOST_CHILDREN = 3


def fit_hazard_on_file(
    source: HazardPanel, warn: Callable[[Iterable[Notice]], None]
) -> dict[str, Any]:
    """A birth is a rise in the number of children, with an infant at home if that is known."""
    numeric = [source.year, source.age, *source.kids, *filter(None, [source.infants])]
    table, notices, _ = read_columns(
        Path(source.path), list(dict.fromkeys(numeric)), [source.household]
    )
    warn(notices)
    keys = [source.household, source.year]
    table = table.dropna(subset=keys).sort_values(keys)
    if table.duplicated(keys).any():
        raise InputError(f"{source.path}: some {' and '.join(keys)} repeat. Keep one row of each.")
    table["total"] = table[list(source.kids)].sum(axis=1, skipna=False)
    earlier = table.groupby(source.household)[[source.year, "total"]].shift()
    birth = table["total"] > earlier["total"]
    if source.infants:
        birth &= table[source.infants] > 0
    usable = (table[source.year] - earlier[source.year] == 1) & table["total"].notna()
    spells = pd.DataFrame({"age": table[source.age], "before": earlier["total"], "birth": birth})
    return fit_hazard(spells[usable], gap=1, source=source.path)


def fit_hazard(spells: pd.DataFrame, gap: int, source: str) -> dict[str, Any]:
    """`spells` has `birth` (any, in the `gap` years up to `age`) and the children `before`."""
    spells = spells[spells.age.between(*FERTILE_AGES) & spells.before.between(0, MOST_CHILDREN - 1)]
    age, before = spells.age.to_numpy(float), spells.before.to_numpy(int)
    birth = spells.birth.to_numpy(bool)
    for n in range(MOST_CHILDREN):
        if len(set(birth[before == n])) < 2:
            raise InputError(
                f"{source}: the birth hazard needs women aged {FERTILE_AGES[0]}–{FERTILE_AGES[1]} "
                f"with {n} children, seen {gap} year(s) apart, some with a birth and some without. "
                "Check the columns, or use a larger panel."
            )
    coefficients = _maximise(birth, [_design(age - lag, before) for lag in range(gap)], source)
    return {
        "intercepts": coefficients[:MOST_CHILDREN].tolist(),
        "slopes": coefficients[MOST_CHILDREN:-1].tolist(),
        "curvature": float(coefficients[-1]),
        "rows": len(birth),
        "births": int(birth.sum()),
    }


def _design(age: np.ndarray, before: np.ndarray) -> np.ndarray:
    x, dummies = hazard_age(age)[:, None], np.eye(MOST_CHILDREN)[before]
    return np.hstack([dummies, dummies * x, x**2])


def _maximise(birth: np.ndarray, designs: list[np.ndarray], source: str) -> np.ndarray:
    from statsmodels.base.model import GenericLikelihoodModel
    from statsmodels.discrete.discrete_model import Logit

    class AnyBirth(GenericLikelihoodModel):
        """Between distant waves, no birth means none in each year between."""

        def loglikeobs(self, params: np.ndarray) -> np.ndarray:
            log_none = -sum(np.logaddexp(0, design @ params) for design in designs)
            return np.where(birth, np.log(-np.expm1(log_none)), log_none)

    failure = InputError(f"{source}: the birth hazard's logit did not converge. Use more rows.")
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")  # convergence is checked below
        try:
            fit = Logit(birth, designs[0]).fit(disp=False)
            if len(designs) > 1:
                fit = AnyBirth(birth, designs[0]).fit(fit.params, "bfgs", maxiter=500, disp=False)
        except np.linalg.LinAlgError:
            raise failure from None
    if not fit.mle_retvals["converged"]:
        raise failure
    return np.asarray(fit.params)

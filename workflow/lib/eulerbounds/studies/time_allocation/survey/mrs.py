"""Both blocks' MRS equations under one specification, with every reason to doubt them."""

from typing import Any, NamedTuple

import numpy as np

from eulerbounds.errors import InputError
from eulerbounds.estimators.run_summary import NORMAL_95
from eulerbounds.studies.time_allocation.settings import (
    LEISURE,
    PARENTAL,
    SYMBOLS,
    CoupleSelection,
    Specification,
)
from eulerbounds.studies.time_allocation.survey import equations
from eulerbounds.studies.time_allocation.survey.couples import Couples
from eulerbounds.studies.time_allocation.survey.equations import PHI, Equations, Estimate
from eulerbounds.studies.time_allocation.survey.samples import Block, block_sample

Row = dict[str, Any]
NAMES = {"leisure": LEISURE, "parental": PARENTAL}
RANGES = ((0, 1), (0, 1), (-np.inf, 1), (0, np.inf))
# Beyond these standard errors a parameter is not identified: φ's interval is as wide as its range.
LARGEST_SE = (0.5 / NORMAL_95, 0.5 / NORMAL_95, 1, 1)
WEAK = 10  # a conditional F


class BlockResult(NamedTuple):
    block: str
    estimate: Estimate | None = None
    first_stages: tuple[Row, ...] = ()
    n: int = 0
    refusal: str = ""

    @property
    def names(self) -> tuple[str, ...]:
        return NAMES[self.block]

    def parameters(self) -> list[Row]:
        if not (found := self.estimate):
            return []
        return [
            {
                "parameter": name,
                "estimate": found.values[i],
                "se": found.se[i],
                "admissible": bool(RANGES[i][0] < found.values[i] < RANGES[i][1]),
                "identified": bool(found.se[i] <= LARGEST_SE[i]),
            }
            for i, name in enumerate(self.names)
        ]

    def faults(self) -> list[str]:
        """With any of these, the estimates may not be used in the model."""
        if not self.estimate:
            return [self.refusal.removesuffix(".")]
        faults = [self.estimate.fault] if self.estimate.fault else []
        for symbol, row in zip(SYMBOLS, self.parameters(), strict=False):
            if np.isnan(row["estimate"]):
                faults.append(f"{symbol} is not defined")
            elif not row["admissible"]:
                faults.append(f"{symbol} is inadmissible")
            elif not row["identified"]:
                faults.append(f"{symbol} is not identified")
        return faults

    @property
    def is_weak(self) -> bool:
        return any(not stage["conditional_f"] >= WEAK for stage in self.first_stages)


def estimate_mrs(
    couples: Couples, mu: float, sample: CoupleSelection, how: Specification
) -> list[BlockResult]:
    """Parental time is estimated if the panel has it, with η held at its estimate from leisure."""
    leisure = _block(couples, "leisure", mu, sample, how, None)
    if couples.rows[["care1", "care2"]].isna().all().any():
        return [leisure]
    if not leisure.estimate or not leisure.parameters()[equations.ETA]["admissible"]:
        return [leisure, BlockResult("parental", refusal="leisure gives no admissible η.")]
    return [leisure, _block(couples, "parental", mu, sample, how, leisure.estimate)]


def _block(
    couples: Couples,
    block: str,
    mu: float,
    sample: CoupleSelection,
    how: Specification,
    held: Estimate | None,
) -> BlockResult:
    try:
        used = block_sample(couples, block, sample, how)
    except InputError as error:
        return BlockResult(block, refusal=str(error))
    if used.design.instruments.shape[1] < 2:
        return BlockResult(block, refusal="the instruments do not vary, given the controls.")
    x1, x2, w1, w2, c, y = used.rows[["x1", "x2", "w1", "w2", "c", "y"]].to_numpy().T
    data = Equations(x1, x2, w1, w2, c, mu * y, how.form == "exact")
    estimator = equations.joint if how.estimator == "joint" else equations.sequential
    with np.errstate(divide="ignore", invalid="ignore"):
        found = estimator(data, used.design, held)
        second = {"joint_time": data.joint_time(found.values[PHI])} | ({} if held else {"c": c})
        stages = _first_stages(used, {"w1-w2": w1 - w2, "x1": x1}) + _first_stages(used, second)
    return BlockResult(block, found, stages, len(used.rows))


def _first_stages(used: Block, regressors: dict[str, np.ndarray]) -> tuple[Row, ...]:
    columns = np.column_stack(list(regressors.values()))
    if not np.isfinite(columns).all():
        return ()
    return tuple(
        {
            "regressor": name,
            "f": used.design.f_statistic(x),
            "conditional_f": used.honest_design.f_statistic(x, np.delete(columns, i, axis=1)),
        }
        for i, (name, x) in enumerate(regressors.items())
    )

"""Each method's answer for θ/ρ on one survey."""

from collections.abc import Iterable, Iterator
from functools import cached_property
from typing import TypeVar

import numpy as np
from scipy.special import ndtri

from eulerbounds.errors import InputError
from eulerbounds.estimators.intersection import limits_of_cells
from eulerbounds.estimators.panel.cohorts.samples import Selection
from eulerbounds.estimators.panel.gmm import gmm_bound
from eulerbounds.estimators.panel.inequality.choice import Choice
from eulerbounds.estimators.panel.inequality.estimate import Row
from eulerbounds.estimators.panel.inequality.pair_samples import PairSample, pair_samples
from eulerbounds.estimators.panel.inequality.samples import CellSample
from eulerbounds.estimators.panel.inequality.simulated import FAILED, limits
from eulerbounds.estimators.panel.inference import infer
from eulerbounds.estimators.panel.noise import Noise
from eulerbounds.estimators.panel.options import BoundsOptions
from eulerbounds.estimators.panel.samples import RegressionSample, form_samples
from eulerbounds.estimators.panel.savers.concerns import DISAGREE
from eulerbounds.estimators.panel.savers.estimate import NEEDED, by_variant
from eulerbounds.estimators.panel.savers.moments import CHANGE
from eulerbounds.estimators.panel.savers.samples import POOLED, Savers, candidates
from eulerbounds.model.calibration import Calibration
from eulerbounds.studies.children.own_survey.settings import INEQUALITY, PAPER, SAVERS, USUAL
from eulerbounds.surveys.layouts import ONE_GROUP
from eulerbounds.surveys.panel import Panel

Sample = TypeVar("Sample", bound=CellSample | RegressionSample)


class Methods:
    """With the defaults of `bounds`, on a survey of one measure. `drifts` are by method."""

    def __init__(self, survey: Panel, drifts: dict[str, float], group: str | None = None) -> None:
        self.survey, self.drifts, self.group = survey, drifts, group or ONE_GROUP
        self.options = BoundsOptions(pooled=group is None)

    def intervals(self) -> Iterator[Row]:
        for method, drift in self.drifts.items():
            yield {"method": method} | limits(self._cells, drift)
        if self._savers:
            found = by_variant(self._savers, self.options)[0]
            withheld = found["agreement_p"] < DISAGREE
            is_given = np.isfinite(found["ci_high"] - found["ci_low"]) and not withheld
            yield {"method": SAVERS} | (found | {"failed": False} if is_given else FAILED)
        if not self.survey.cross_sections:
            found = infer([self._pairs], self.options)[0][0]
            yield found | {"method": PAPER, "failed": np.isnan(found["ci_low"])}

    def usual(self, model: Calibration, noise: float) -> Iterator[Row]:
        """At all ages. GMM is at its best, as it is told the true R, β, ρ and sd of the `noise`."""
        if self.survey.cross_sections:
            return
        ols, iv = self._pairs.usual().values()
        no_inflation, discount = np.zeros(len(self._pairs.growth)), model.interest * model.beta
        gmm = gmm_bound(ols, no_inflation, model.rho, discount, Noise(noise**2))
        found = [(slope.estimate, slope.se_cluster) for slope in (ols.slope(), iv.slope())]
        found.append((gmm.theta / model.rho, gmm.se_cluster / model.rho))
        for method, (estimate, se) in zip(USUAL, found, strict=True):
            margin = ndtri((1 + self.options.level) / 2) * se
            interval = {"ci_low": estimate - margin, "ci_high": estimate + margin}
            yield {"method": method, "failed": np.isnan(se), "estimate": estimate} | interval

    def without_sampling_error(self) -> Iterator[Row]:
        """The intervals if this survey were the whole population."""
        cells = self._cells.cells.used
        for method, drift in self.drifts.items():
            room = (cells["growth"] - drift * cells["wave_gap"]).to_numpy()
            *ends, is_empty = limits_of_cells(cells["kid_change"].to_numpy(), room, np.True_)
            yield _between(method, *([np.nan] * 2 if is_empty else ends))
        if self._savers and (moments := self._savers.moments(POOLED)):
            bias = self.options.premium * moments.reach / abs(moments.sums[CHANGE])
            estimate = moments.estimate(moments.middle)
            yield _between(SAVERS, estimate - bias, estimate + bias)
        if not self.survey.cross_sections:
            regressions = self._pairs.regressions(self.options.split_age).values()
            lower, upper = (regression.slope().estimate for regression in regressions)
            # Bounds that cross leave a point between them.
            yield _between(PAPER, *([(lower + upper) / 2] * 2 if lower > upper else [lower, upper]))

    @cached_property
    def _pairs(self) -> RegressionSample:
        return self._of_the_group(form_samples(self.survey, self.options)[0])

    @cached_property
    def _cells(self) -> CellSample:
        if self.survey.cross_sections:
            selection = Selection(self.survey, self.options)
            return self._of_the_group(selection.samples(*self.survey.measures)[0])
        return self._of_the_group(
            pair_samples(Choice(self.survey, self._pairs.pairs, self.options))
        )

    @cached_property
    def _savers(self) -> Savers | None:
        if isinstance(self._cells, PairSample) and all(name in self.survey.rows for name in NEEDED):
            return candidates(self._cells).with_at_least(self.options.savings)
        return None

    def _of_the_group(self, samples: Iterable[Sample]) -> Sample:
        return next(sample for sample in samples if sample.group == self.group)


def _between(method: str, low: float, high: float) -> Row:
    return {"method": method, "failed": False, "ci_low": float(low), "ci_high": float(high)}


def widths_on(survey: Panel, drift: float, group: str | None) -> dict[str, float]:
    """Of the intervals that have two ends."""
    try:
        found = list(Methods(survey, {INEQUALITY: drift}, group).intervals())
    except InputError:
        return {}
    widths = {row["method"]: row["ci_high"] - row["ci_low"] for row in found if not row["failed"]}
    return {method: width for method, width in widths.items() if np.isfinite(width)}

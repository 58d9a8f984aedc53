"""The regressions that the pipeline reports, by linearmodels.

The commands report the equal `Regression.slope`, as importing linearmodels would double their time.
"""

from typing import Any

import numpy as np

from eulerbounds.estimators.panel.regression import Regression, Slope

# linearmodels holds many copies of the year dummies. Past this many cells, the equal
# statistics of `Regression.slope` are reported instead.
MAX_DESIGN_CELLS = 2_000_000


def reported_slope(regression: Regression) -> Slope:
    if regression.obstacle or regression.n * (regression.n - regression.freedom) > MAX_DESIGN_CELLS:
        return regression.slope()
    from linearmodels.iv import IV2SLS

    sample, weight = regression.sample, regression.weight
    growth, change = regression.growth[sample], regression.pairs.kid_change[sample]
    years = (regression.year[:, None] == np.unique(regression.year)).astype(float)
    first_stage_f = np.nan
    if regression.instrument is None:
        model = IV2SLS(growth, np.column_stack([years, change]), None, None, weights=weight)
    else:
        instrument = regression.instrument.values[sample]
        model = IV2SLS(growth, years, change, instrument, weights=weight)
        first = IV2SLS(change, np.column_stack([years, instrument]), None, None, weights=weight)
        fit = first.fit(cov_type="robust", debiased=True)
        with np.errstate(divide="ignore"):
            first_stage_f = (fit.params.iloc[-1] / _se(fit)) ** 2
    robust = model.fit(cov_type="robust", debiased=True)
    clustered = model.fit(cov_type="clustered", clusters=regression.cluster, debiased=True)
    se, se_cluster = float(_se(robust)), float(_se(clustered))
    return Slope(float(robust.params.iloc[-1]), se, se_cluster, regression.n, float(first_stage_f))


def _se(fit: Any) -> np.float64:
    """Of the last coefficient. A variance of 0 can come out a rounding error below it."""
    return np.sqrt(max(fit.cov.iloc[-1, -1], 0.0))

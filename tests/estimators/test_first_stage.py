import numpy as np
import pandas as pd
import pytest
import statsmodels.api as sm
from scipy.optimize import minimize
from scipy.special import expit

from eulerbounds.estimators.first_stage.births import birth_spells, fit_hazard
from eulerbounds.estimators.first_stage.income import (
    income_changes,
    log_growth_by_band,
    shock_variances,
)
from eulerbounds.estimators.first_stage.weighted import median


def households(seed, count=1500, years=(0, 1, 2, 4, 6), most=3):
    """Income and births drawn year by year, with no help from the library."""
    random, span = np.random.default_rng(seed), max(years) + 1
    age = random.integers(22, 38, (count, 1)) + np.arange(span)
    steps = np.where(age <= 30, 0.04, 0.01) + random.normal(0, 0.02**0.5, age.shape)
    kids = np.tile(random.integers(most, size=(count, 1)), span)
    for year in range(1, span):
        chance = expit(-1.2 - 0.3 * kids[:, year - 1] - (age[:, year] - 30) / 10)
        born = (random.random(count) < chance) & (kids[:, year - 1] < most)
        kids[:, year] = kids[:, year - 1] + born
    columns = {
        "household": np.arange(count)[:, None],
        "year": np.arange(span),
        "age": age,
        "kids": kids,
        "log_income": steps.cumsum(axis=1) + random.normal(0, 0.05**0.5, age.shape),
        "weight": random.integers(1, 4, (count, 1)),
    }
    rows = pd.DataFrame(
        {name: np.broadcast_to(one, age.shape).ravel() for name, one in columns.items()}
    )
    return rows[rows.year.isin(years)]


def coefficients(fitted):
    return np.array([*fitted["intercepts"], *fitted["slopes"], fitted["curvature"]])


def design(age, before):
    x, dummies = ((age - 30) / 10).to_numpy()[:, None], np.eye(3)[before.astype(int)]
    return np.hstack([dummies, dummies * x, x**2])


def estimates(rows, gaps=(1, 2)):
    """Each number of the first stage, and its standard error."""
    growth = log_growth_by_band(income_changes(rows, gaps), [30, 59])
    middle = median(rows, rows.log_income.to_numpy())
    hazard = fit_hazard(birth_spells(rows, gaps), "births")
    of_hazard = zip(coefficients(hazard), coefficients(hazard["se"]), strict=True)
    of_growth = zip(growth.values, growth.se, strict=True)
    return np.array([*shock_variances(rows, gaps), *of_growth, middle, *of_hazard]).T


def test_a_yearly_hazard_is_statsmodels_logit_with_clustered_errors():
    spells = birth_spells(households(0, years=range(5)).drop(columns="weight"), (1,))
    theirs = sm.Logit(spells.birth, design(spells.age, spells.before)).fit(
        disp=False,
        cov_type="cluster",
        cov_kwds={"groups": spells.household, "use_correction": False},
    )
    ours = fit_hazard(spells, "births")
    np.testing.assert_allclose(coefficients(ours), theirs.params, atol=1e-7)
    np.testing.assert_allclose(coefficients(ours["se"]), theirs.bse, rtol=1e-6)


def test_with_uneven_gaps_and_weights_the_hazard_maximises_the_plain_likelihood():
    spells = birth_spells(households(1, years=(0, 1, 3, 6)), (1, 2, 3))
    by_lag = [
        (design(spells.age - lag, spells.before), lag < spells.gap.to_numpy()) for lag in range(3)
    ]

    def loss(values):
        none = np.prod([(1 - expit(x @ values)) ** counts for x, counts in by_lag], axis=0)
        return -np.average(np.log(np.where(spells.birth, 1 - none, none)), weights=spells.weight)

    ours = coefficients(fit_hazard(spells, "births"))
    np.testing.assert_allclose(ours, minimize(loss, np.zeros(7), tol=1e-9).x, atol=1e-4)


def test_families_that_stop_at_two_have_no_third_birth():
    rows = households(2, most=2)
    assert len(fit_hazard(birth_spells(rows, (1, 2)), "births")["intercepts"]) == 2


def test_a_weight_counts_as_that_many_households():
    rows = households(3)
    copies = [
        rows[rows.weight > copy].assign(household=rows.household + 10_000 * copy)
        for copy in range(3)
    ]
    repeated = pd.concat(copies, ignore_index=True).drop(columns="weight")
    np.testing.assert_allclose(estimates(rows)[0], estimates(repeated)[0], atol=1e-8)


@pytest.mark.slow
@pytest.mark.parametrize("years", [(0, 1, 2, 4, 6), (0, 2, 4)])
def test_estimates_centre_on_the_truth_and_spread_as_their_errors_say(years):
    values, errors = np.transpose(
        [estimates(households(seed, years=years)) for seed in range(40)], (1, 0, 2)
    )
    truth = [0.02, 0.05, 0.04, 0.01, np.nan, -1.2, -1.5, -1.8, -1, -1, -1, 0]
    spread = values.std(axis=0, ddof=1)
    assert np.nanmax(np.abs(values.mean(axis=0) - truth) / spread) < 3.5 / 40**0.5
    np.testing.assert_allclose(errors.mean(axis=0), spread, rtol=0.35)

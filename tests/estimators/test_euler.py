import numpy as np
import pandas as pd
import pytest
import statsmodels.api as sm
from linearmodels.iv import IV2SLS
from scipy.optimize import brentq

import eulerbounds as eb
from eulerbounds.config import Config
from eulerbounds.estimators.euler import estimate

KEYS = ["sample", "estimator", "instrument"]


def means(sums):
    return eb.estimate(sums).groupby(KEYS).estimate.mean()


@pytest.mark.slow
@pytest.mark.parametrize(("changes", "split"), [({}, 40), ({"rho": 3, "kappa": 0.5}, 35)])
def test_estimates_from_sums_equal_the_libraries_on_the_panel(changes, split):
    policy, rho = eb.solve(0.5, **changes), changes.get("rho", 2)
    ours = eb.estimate(eb.simulate(policy, [3], households=3000), split_age=split)
    ours = ours.set_index(KEYS).estimate.to_dict()
    panel = eb.simulate_panel(policy, 3, households=3000)
    panel["log_c"] = np.log(panel.consumption)
    panel[["y", "own"]] = panel.groupby("household")[["log_c", "kids"]].diff()
    panel = panel.dropna(subset="y").assign(const=1.0)
    panel["cohort"] = panel.groupby("age").own.transform("mean")
    samples = {"all": panel, "young": panel[panel.age <= split], "old": panel[panel.age > split]}
    for sample, rows in samples.items():
        ols = sm.OLS(rows.y, rows[["const", "own"]]).fit().params["own"]
        iv = IV2SLS(rows.y, rows.const, rows.own, rows.cohort).fit().params["own"]
        assert ours[sample, "loglinear", "own"] == pytest.approx(rho * ols, abs=1e-6)
        assert ours[sample, "loglinear", "cohort"] == pytest.approx(rho * iv, abs=1e-6)
        for z in ("own", "cohort"):

            def moment(theta, rows=rows, z=z):
                return (1.03 * 0.95 * np.exp(theta * rows.own - rho * rows.y) - 1) @ rows[z]

            assert ours[sample, "gmm", z] == pytest.approx(brentq(moment, -0.5, 1.2), abs=2e-6)


@pytest.mark.parametrize("rho", [2, 3.5])
@pytest.mark.filterwarnings("ignore:kappa null leaves the natural limit")
def test_gmm_recovers_theta_where_no_limit_binds(rho):
    # So patient that nobody wants to borrow.
    policy = eb.solve(0.2, rho=rho, beta=1.05, kappa=None, grid_max=100)
    found = means(eb.simulate(policy, 10))
    np.testing.assert_allclose(found.xs("gmm", level="estimator"), 0.2, atol=0.004)


def test_a_run_without_a_solution_is_counted():
    sums = eb.simulate(eb.solve(0.5, arrival="probabilistic"), 40, households=2)
    summary = pd.DataFrame(estimate(sums, 40).summary()).set_index(KEYS)
    births = sums.count[:, sums.ages <= 40, 2].sum(axis=1)
    row = summary.loc["young", "loglinear", "own"]
    assert 0 < row["failed"] == (births == 0).sum() < row["runs"] == 40
    assert np.isfinite(row["mean"])


@pytest.mark.parametrize("theta", [0, 0.1, 0.5, 1])
@pytest.mark.parametrize("scenario", ["baseline", "zero_income", "zero_income_probabilistic"])
def test_agreement_with_the_reference_implementation(shared, scenario, theta):
    reference = pd.read_csv(shared / "reference" / "monte_carlo.csv")
    reference = reference[(reference.scenario == scenario) & (reference.theta == theta)]
    policy = eb.solve(theta, **Config.load().scenario_models[scenario].model_dump())
    ours = means(eb.simulate(policy, 60))
    assert len(reference) == 10
    for row in reference.itertuples():
        tolerance = 0.015 if row.sample == "young" else 0.005
        if row.estimator == "gmm" and scenario != "baseline":
            tolerance = 0.04
        key = row.sample, row.estimator, row.instrument
        assert ours[key] == pytest.approx(row.mean, abs=tolerance), key

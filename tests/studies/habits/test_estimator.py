from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from scipy.optimize import approx_fprime, minimize
from scipy.stats import chi2

import eulerbounds as eb
from eulerbounds.estimators.fitting.hypotheses import hansen
from eulerbounds.studies.habits.designs import draw_shocks, economy_of
from eulerbounds.studies.habits.estimator.gmm import fit
from eulerbounds.studies.habits.estimator.inference import doubts, infer
from eulerbounds.studies.habits.estimator.moments import Moments
from eulerbounds.studies.habits.model.simulator import simulate
from eulerbounds.studies.habits.model.solver import solve
from eulerbounds.studies.habits.monte_carlo import run_design
from eulerbounds.studies.habits.settings import Experiment
from eulerbounds.studies.habits.summary import summaries
from habit_panels import EASY, SOURCE, WITH_CHILDREN, panel_of, windows_of


def plain_search(criterion, start):
    options = {"xatol": 1e-7, "fatol": 1e-11, "maxfev": 5000}
    return minimize(criterion, start, method="Nelder-Mead", options=options)


def quadratic(mean, covariance):
    return mean @ np.linalg.solve(covariance, mean)


@pytest.mark.slow
def test_two_steps_equal_the_textbook_formulas():
    windows = windows_of(panel_of(EASY, noise=0.01, households=600))
    moments, z = Moments(windows, True), np.vstack([windows.z, windows.x[0]])
    first = plain_search(lambda at: quadratic(moments.mean(at), z @ z.T / 600), [2, 0.5, 0.9, 0.01])
    spread = np.cov(moments.by_household(first.x), bias=True)
    second = plain_search(lambda at: 600 * quadratic(moments.mean(at), spread), first.x)
    slopes = approx_fprime(second.x, moments.mean)
    variance = np.linalg.inv(slopes.T @ np.linalg.solve(spread, slopes)) / 600
    found = fit(windows, "default")
    assert found.estimate == pytest.approx(second.x, rel=1e-3)
    assert found.se == pytest.approx(np.sqrt(np.diag(variance)), rel=1e-3)
    assert (hansen(found).statistic, hansen(found).p) == pytest.approx(
        (second.fun, chi2.sf(second.fun, 1)), rel=1e-3
    )


def test_the_sources_form_minimises_the_continuously_updated_criterion():
    windows = windows_of(panel_of(EASY, households=600))

    def criterion(at):
        sums = Moments(windows, False).by_household(np.append(at, 0))
        return 600 * quadratic(sums.mean(axis=1), np.cov(sums, bias=True))

    best, found = plain_search(criterion, [2, 0.5, 0.95]), fit(windows, "no_error")
    assert found.estimate[:3] == pytest.approx(best.x, rel=1e-4)
    assert hansen(found).statistic == pytest.approx(best.fun, rel=1e-5)
    assert np.isnan(found.se[3])


@pytest.mark.slow
@pytest.mark.parametrize(
    ("design", "noise", "estimator", "means", "spreads"),
    [
        (SOURCE, 0.0, "source", (4.98, 0.858, 0.950), (0.99, 0.029, 0.0016)),
        (SOURCE, 0.0, "default", (4.88, 0.856, 0.950), (0.83, 0.020, 0.0014)),
        (EASY, 0.0, "default", (2.00, 0.502, 0.950), (0.085, 0.017, 0.0013)),
        (EASY, 0.04, "default", (2.05, 0.50, 0.949, 0.0399), (0.62, 0.16, 0.006, 0.0008)),
    ],
)
def test_100_runs_agree_with_a_separate_implementation(design, noise, estimator, means, spreads):
    panels = (windows_of(panel_of(design, run, noise)) for run in range(100))
    fits = [fit(windows, estimator, None if noise else 0.0) for windows in panels]
    estimates = np.array([found.estimate[: len(means)] for found in fits])
    assert (np.abs(estimates.mean(axis=0) - means) < 0.4 * np.array(spreads)).all()
    assert estimates.std(axis=0) == pytest.approx(spreads, rel=0.4)


@pytest.mark.slow
@pytest.mark.parametrize("noise", [0.0, 0.01])
def test_a_taste_shifter_is_recovered_with_coverage(noise):
    panels = (windows_of(panel_of(WITH_CHILDREN, run, noise), ["kids"]) for run in range(40))
    fits = [fit(windows, "default", None if noise else 0.0) for windows in panels]
    free = [0, 1, 2, 4] + [3] * bool(noise)
    errors = np.array([found.estimate - [2, 0.5, 0.95, noise, 0.3] for found in fits])[:, free]
    se = np.array([found.se for found in fits])[:, free]
    assert (np.abs(errors.mean(axis=0)) < 3 * errors.std(axis=0) / np.sqrt(40)).all()
    assert ((np.abs(errors) < 1.96 * se).mean(axis=0) >= 0.85).all()
    assert np.median(se, axis=0) == pytest.approx(errors.std(axis=0), rel=0.35)


@pytest.mark.slow
def test_a_shifter_that_comes_as_a_surprise_needs_its_own_instruments():
    plain, switch = economy_of(EASY), np.array([[0.8, 0.2], [0.2, 0.8]])
    economy = replace(
        plain,
        returns=np.tile(plain.returns, 2),
        chain=np.kron(switch, plain.chain),
        taste=np.tile(np.repeat([0.0, 0.3], 7), (40, 1)),
    )
    shocks = draw_shocks(EASY, plain, 10_000, 0, 0)
    sick = (np.random.default_rng(0).random(shocks.state.shape) < 0.2).cumsum(axis=0) % 2
    paths = simulate(solve(economy), shocks._replace(state=shocks.state + 7 * sick))
    (year, household), permanent = np.indices(sick.shape), shocks.growth.cumprod(axis=0)
    columns = {
        "household": household, "year": 2000 + year, "age": 20 + year, "kids": 0 * sick,
        "sick": sick, "consumption": paths.consumption * permanent,
        "income": shocks.transitory * permanent, "gross_return": plain.returns[shocks.state],
    }  # fmt: skip
    rows = pd.DataFrame({name: values[14:].ravel() for name, values in columns.items()})
    options = {"shifters": "sick", "children": False, "noise": 0}
    right, wrong = (eb.habits(rows, foreseen=known, **options) for known in (False, True))
    found = right.estimates.set_index("parameter")
    assert list(found.index) == ["rho", "alpha", "beta", "theta_sick"]
    assert (np.abs(found["estimate"] - [2, 0.5, 0.95, 0.3]) < 3 * found["se"]).all()
    assert found["se"]["theta_sick"] < 0.03
    assert wrong.estimates["ci_high"].iloc[-1] < 0.3


def test_each_cause_of_an_unreliable_fit_is_named():
    def reasons(rows, *arguments):
        found = fit(windows := windows_of(rows), "default", *arguments)
        return " ".join(doubts(found, infer(windows, "default", found).test))

    assert reasons(panel_of(EASY), 0.0) == ""
    assert "J test" in reasons(panel_of(EASY, noise=0.04), 0.0)
    assert "standard error of alpha" in reasons(panel_of(SOURCE, noise=0.04))
    patient = panel_of(EASY).eval("gross_return = 0.9 * gross_return")
    assert "beta is at the edge" in reasons(patient, 0.0)


@pytest.mark.slow
def test_the_summary_does_not_depend_on_the_shards_and_counts_failures():
    given = Experiment(
        name="easy", design=EASY.model_copy(update={"grid_points": 30}), households=200
    )
    whole, *parts = (run_design(given, runs) for runs in ([0, 1], [0], [1]))
    for name, table in whole.items():
        assert table.equals(pd.concat([part[name] for part in parts], ignore_index=True))
    estimates = whole["estimates"]
    estimates.loc[0, "estimate"] = np.nan
    summary = summaries(estimates, whole["statistics"])["monte_carlo"]
    assert ",".join(summary) == "design,estimator,parameter,truth,mean,sd,runs,failed,unreliable"
    assert set(summary["design"]) == {"easy", "easy_noisy"}
    assert list(summary["failed"]) == [1] + [0] * (len(summary) - 1)
    assert summary["unreliable"].sum() == estimates["unreliable"].sum() > 0

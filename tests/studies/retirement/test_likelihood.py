"""Maximum likelihood, on synthetic panels and on a logit that another library can fit."""

import numpy as np
import pandas as pd
import pytest
import statsmodels.api as sm
from scipy.stats import norm

from eulerbounds.config import Config
from eulerbounds.studies.retirement.estimation.estimator import maximise, values_of
from eulerbounds.studies.retirement.estimation.likelihood import Likelihood, Terms
from eulerbounds.studies.retirement.estimation.monte_carlo import estimate_runs
from eulerbounds.studies.retirement.estimation.run_summary import summary
from eulerbounds.studies.retirement.estimation.synthetic import synthetic_panel
from eulerbounds.studies.retirement.model.rules import ELIGIBLE
from eulerbounds.studies.retirement.model.settings import Preferences, RetirementModel
from eulerbounds.studies.retirement.settings import Experiment, Freedom, MonteCarlo, Survey

DESIGN = Config.load().retirement_design


def one_row(**changes):
    """The couple of the method's second check."""
    row = {"his_age": 62, "her_age": 60, "his_offer": 3.0, "her_offer": 2.2, "wealth": 48.0}
    for whose in ("his", "her"):
        row |= {f"{whose}_status": ELIGIBLE, f"{whose}_skill": 0, f"{whose}_health": 1}
        row[f"{whose}_retires"] = 0
    return row | {"children": 0, "grandchild": 0, "consumption": np.nan} | changes


def test_a_row_adds_its_choice_and_its_consumption():
    model = RetirementModel()
    rows = [one_row(her_retires=1, consumption=5.334), one_row(his_retires=1, consumption=1.292)]
    terms = Likelihood(model, pd.DataFrame([*rows, one_row()]))(model.preferences)
    by_hand = np.log([0.1486, 0.1980, 0.5664]).sum() + norm.logpdf([1, -3], scale=5**0.5).sum()
    assert terms.by_row.sum() == pytest.approx(by_hand, abs=0.002)


@pytest.mark.parametrize("unseen", [["his"], ["her"], ["his", "her"]])
def test_unseen_offers_are_averaged_over_their_distribution_given_the_spouse_s(unseen):
    model = RetirementModel().changed(wages={"covariance": 0.25})
    medians = np.log([3.1145, 2.2235]) + np.array([-0.06 + 1.258 - 0.532 * 2.44, 0.018])
    shocks = np.stack(np.meshgrid(*[np.linspace(-3, 3, 61)] * 2)).reshape(2, -1)
    for sex, whose in enumerate(("his", "her")):
        if whose not in unseen:
            shocks[sex] = np.log(one_row()[f"{whose}_offer"]) - medians[sex]
    density = np.exp(-(shocks * np.linalg.solve([[0.288, 0.25], [0.25, 0.347]], shocks)).sum(0) / 2)
    chosen = {f"{whose}_retires": 1 for whose in unseen}
    offers = np.exp(medians[:, None] + shocks).T
    seen = pd.DataFrame(one_row(**chosen, his_offer=his, her_offer=hers) for his, hers in offers)
    chances = np.exp(Likelihood(model, seen)(model.preferences).log_chance)
    hidden = one_row(**chosen, **{f"{whose}_offer": np.nan for whose in unseen})
    ours = Likelihood(model, pd.DataFrame([one_row(), hidden, one_row()]))(model.preferences)
    assert np.exp(ours.log_chance[1]) == pytest.approx(
        np.average(chances, weights=density), rel=0.01
    )


def logit(x, y, names):
    def likelihood(preferences, nearby):
        index = x @ values_of(preferences, names)
        return Terms(y * index - np.logaddexp(0, index), np.full(len(y), np.nan))

    likelihood.model, likelihood.on_grid = DESIGN, lambda grid: likelihood
    return likelihood


@pytest.fixture
def choices():
    draws = np.random.default_rng(0)
    x = draws.normal(size=(3000, 2))
    return x, draws.random(3000) < 1 / (1 + np.exp(-x @ [1.5, -0.5]))


def test_the_search_is_that_of_statsmodels_on_a_logit(choices):
    free, theirs = ("phi_skill", "phi_children"), sm.Logit(choices[1], choices[0]).fit(disp=0)
    ours = maximise(logit(*choices, free), Preferences(), Freedom(free=free))
    assert ours.converged
    assert ours.estimate == pytest.approx(theirs.params, abs=0.05 * theirs.bse.min())
    scores = theirs.model.score_obs(theirs.params)
    assert ours.se == pytest.approx(np.sqrt(np.diag(np.linalg.inv(scores.T @ scores))), rel=0.005)


def test_a_search_that_is_cut_short_or_meets_a_limit_has_not_converged(choices):
    free = ("phi_skill", "phi_children")
    short = maximise(logit(*choices, free), Preferences(), Freedom(free=free, max_steps=1))
    assert (short.converged, short.steps) == (False, 1)
    free = ("his_weight", "phi_children")
    stuck = maximise(logit(*choices, free), Preferences(), Freedom(free=free))
    assert not stuck.converged
    assert stuck.estimate[0] == pytest.approx(1, abs=0.01)


@pytest.mark.slow
@pytest.mark.parametrize("retirees_offers", [True, False])
def test_the_truth_is_recovered(retirees_offers):
    given = Experiment(
        model=DESIGN, households=4000, free=MonteCarlo().free, retirees_offers=retirees_offers
    )
    found = estimate_runs(given, [0])
    assert found["converged"].all()
    assert ((found["estimate"] - found["truth"]).abs() < 3 * found["se"]).all()
    if retirees_offers:
        of_the_method = np.array([0.006, 0.009, 0.010, 0.010, 0.138]) * np.sqrt(5000 / 4000)
        assert list(found["se"]) == pytest.approx(of_the_method, rel=0.25)


def test_what_the_data_cannot_tell_apart_has_no_standard_error():
    free = ("sigma", "phi0_male", "phi0_female", "alpha_children")
    likelihood = Likelihood(DESIGN, synthetic_panel(Survey(model=DESIGN, households=500), 0))
    fit = maximise(likelihood, DESIGN.preferences, Freedom(free=free))
    assert fit.converged
    assert list(np.isnan(fit.se)) == [False, True, True, True]


def test_a_failed_run_is_counted_and_is_in_no_mean():
    runs = pd.DataFrame({"estimate": [1.1, 1.5, 9, 9], "se": [0.1, 0.1, 0.1, np.nan]})
    runs = runs.assign(parameter="rho", truth=1, converged=[True, True, False, True])
    row = summary(runs).iloc[0]
    assert list(row[["bias", "bias_se", "coverage", "runs", "failed"]]) == pytest.approx(
        [0.3, 0.2, 0.5, 4, 2]
    )

"""The shared search, sandwich and intervals, against other libraries and closed forms."""

import numpy as np
import pytest
import statsmodels.api as sm
from hypothesis import given
from hypothesis import strategies as st
from linearmodels.iv import IVGMM, IVGMMCUE
from scipy import optimize, stats

from eulerbounds.estimators.fitting import losses, objectives
from eulerbounds.estimators.fitting.covariance import influence, inverse_root
from eulerbounds.estimators.fitting.gmm import Updated, covariance_of_mean, two_step
from eulerbounds.estimators.fitting.hypotheses import hansen, wald
from eulerbounds.estimators.fitting.parameters import Parameters, Range, differences
from eulerbounds.estimators.fitting.robust_sets import ConfidenceSet
from eulerbounds.estimators.fitting.score_interval import score_interval
from eulerbounds.estimators.fitting.search import Search


def box(names, lowest=-np.inf, highest=np.inf):
    return Parameters.of(dict.fromkeys(names, Range(lowest, highest, 1e-6)))


def regression(x, y, cluster, parameters):
    def residuals(values):
        return y - x @ values

    slopes = differences(residuals, parameters.steps)
    return objectives.regression(residuals, slopes, losses.NORMAL, cluster)


def sample(seed=0, rows=600):
    draws = np.random.default_rng(seed)
    x, cluster = draws.normal(size=(rows, 3)), np.arange(rows) // 4
    return x, x @ [1, -2, 0] + draws.normal(size=rows) + draws.normal(size=rows)[cluster], cluster


def test_a_regression_has_the_clustered_errors_and_wald_test_of_statsmodels():
    x, y, cluster = sample()
    ours = Search(box("abc")).newton(regression(x, y, cluster, box("abc")), np.zeros(3))
    options = {"groups": cluster, "use_correction": False}
    theirs = sm.OLS(y, x).fit(cov_type="cluster", cov_kwds=options)
    assert ours.doubts() == []
    assert ours.estimate == pytest.approx(theirs.params, abs=1e-6)
    assert ours.covariance == pytest.approx(theirs.cov_params(), rel=1e-5)
    assert wald(ours, ["c"]).p == pytest.approx(theirs.pvalues[2], rel=1e-4)


@given(st.integers(0, 1000), st.floats(0.1, 3))
def test_the_search_finds_the_best_point_in_its_ranges_and_names_the_edges(seed, reach):
    (x, y, cluster), parameters = sample(seed, 80), box("abc", -reach, reach)
    search = Search(parameters, tolerance=1e-4)
    ours = search.newton(regression(x, y, cluster, parameters), np.zeros(3))
    theirs = optimize.lsq_linear(x, y, (-reach, reach), tol=1e-14)
    assert ours.estimate == pytest.approx(theirs.x, abs=1e-4)
    at_edge = [
        name for name, value in zip("abc", theirs.x, strict=True) if abs(value) > reach - 1e-6
    ]
    assert ours.doubts() == [f"{name} is at the edge of its range" for name in at_edge]


def test_only_the_parameters_that_cannot_be_told_apart_lose_their_errors():
    x, y, cluster = sample()
    more = np.column_stack([x, 3 * x[:, 1], 0 * y])
    whole, part = (
        Search(box(names)).newton(regression(each, y, cluster, box(names)), np.zeros(len(names)))
        for each, names in ((more, "abcde"), (x, "abc"))
    )
    assert whole.doubts() == ["the data do not identify b, d, e"]
    assert whole.se[[0, 2]] == pytest.approx(part.se[[0, 2]], rel=1e-4)
    assert np.isnan(influence(np.ones((3, 2)), np.eye(3))).all()


def test_a_wrong_stand_in_does_not_move_the_optimum():
    x, y, cluster = sample()
    fine, coarse = (regression(x, each, cluster, box("abc")) for each in (y, y + x[:, 0]))
    found = Search(box("abc")).coarse_to_fine(coarse, fine, np.zeros(3))
    assert found.estimate == pytest.approx(np.linalg.lstsq(x, y)[0], abs=1e-6)
    cut_short = Search(box("abc"), most_steps=1).coarse_to_fine(coarse, fine, np.zeros(3))
    assert cut_short.doubts() == ["the search found no optimum in 1 steps"]


def test_the_score_interval_of_a_mean_is_its_closed_form():
    """With the variance taken at the tested mean, the ends are ȳ ± z·s/√(n − z²)."""
    y, parameters = np.random.default_rng(0).exponential(size=12), box("a")
    objective = regression(np.ones((12, 1)), y, np.arange(12), parameters)
    found = Search(parameters).newton(objective, np.zeros(1))
    reach = 1.96 * y.std() / np.sqrt(12 - 1.96**2)
    ends = score_interval(objective, found, "a")
    assert ends == pytest.approx([y.mean() - reach, y.mean() + reach], abs=0.05 * found.se.item())
    narrow = box("a", y.mean() - reach / 2, 9)
    found = Search(narrow).newton(objective, np.ones(1))
    assert score_interval(objective, found, "a")[0] == pytest.approx(narrow.lowest.item())


class Instrumented:
    def __init__(self, strength, seed=0, rows=500):
        draws = np.random.default_rng(seed)
        self.z, shared = draws.normal(size=(rows, 4)), draws.normal(size=rows)
        self.x = strength * self.z[:, :2] + shared[:, None] + draws.normal(size=(rows, 2))
        self.y = self.x @ [1, -1] + shared * (1 + self.z[:, 0] ** 2) / 2

    def by_household(self, values):
        return self.z.T * (self.y - self.x @ values)

    def mean(self, values):
        return self.by_household(values).mean(axis=1)

    def slopes(self, values, emphasis=1):
        return -(self.z.T * emphasis) @ self.x / len(self.y)

    def covariance(self, values):
        return covariance_of_mean(self.by_household(values))


def test_both_kinds_of_gmm_are_those_of_linearmodels():
    data, search, starts = Instrumented(1), Search(box("ab")), [np.zeros(2)]
    stepped = two_step(search, data, inverse_root(data.z.T @ data.z), starts)[0]
    for ours, kind in ((stepped, IVGMM), (Updated(data, 4).fit(search, starts), IVGMMCUE)):
        theirs = kind(data.y, None, data.x, data.z, center=True).fit()
        assert ours.estimate == pytest.approx(theirs.params.to_numpy(), abs=1e-4)
        assert ours.se == pytest.approx(theirs.std_errors.to_numpy(), rel=0.01)
        assert hansen(ours).p == pytest.approx(theirs.j_stat.pval, rel=0.001)


@pytest.mark.slow
@pytest.mark.parametrize("strength", [1, 0.3, 0.02])
def test_a_robust_interval_is_the_extent_of_the_set_on_a_grid(strength):
    data, parameters = Instrumented(strength), box("ab", -3, 3)
    moments = Updated(data, 4)
    found = moments.fit(Search(parameters), [np.zeros(2)])
    grid = np.reshape(np.meshgrid(*[np.linspace(-3, 3, 151)] * 2), (2, -1)).T
    s = np.array([(m := data.mean(at)) @ np.linalg.solve(data.covariance(at), m) for at in grid])
    corners = [np.array([a, b], float) for a in (-3, 3) for b in (-3, 3)]
    robust = ConfidenceSet(moments, parameters, [found.estimate, *corners], found.se)
    for sure, freedom in (((), 4), (("b",), 3)):
        kept = grid[s <= stats.chi2.ppf(0.95, freedom), 0]
        assert robust.interval("a", sure) == pytest.approx((kept.min(), kept.max()), abs=0.05)


def test_the_set_is_empty_if_the_moments_contradict_each_other():
    data = Instrumented(1)
    data.y = data.y + 2 * data.z[:, 3]
    found = (moments := Updated(data, 4)).fit(Search(box("ab", -3, 3)), [np.zeros(2)])
    robust = ConfidenceSet(moments, found.parameters, [found.estimate], found.se)
    assert np.isnan(robust.interval("a", ())).all()


def test_the_score_interval_follows_a_bent_ridge_in_the_other_parameter():
    """In a·x + (b + 10·(a − 1)²)·w the interval for a is that of the plain regression."""
    (x, y, cluster), parameters = sample(), box("ab")

    def residuals(values):
        return y - x[:, :2] @ [values[0], values[1] + 10 * (values[0] - 1) ** 2]

    bent = objectives.regression(
        residuals, differences(residuals, parameters.steps), losses.NORMAL, cluster
    )
    ends = [
        score_interval(objective, Search(parameters).newton(objective, np.ones(2)), "a")
        for objective in (bent, regression(x[:, :2], y, cluster, parameters))
    ]
    assert ends[0] == pytest.approx(ends[1], abs=0.005)


def test_a_search_whose_steps_overshoot_does_not_zigzag():
    """The true curvature at the optimum, 0, is 1.9 times that of Gauss–Newton."""

    def moments(values):
        return np.append(values, 0.45 * values**2)

    objective = objectives.distance(
        moments, differences(moments, np.full(1, 1e-7)), np.array([0, -1]), np.ones(2)
    )
    found = Search(box("a"), tolerance=0.001).newton(objective, np.full(1, 0.2))
    assert abs(found.estimate.item()) < 0.001
    assert found.steps <= 3


def test_a_step_that_scipy_cut_short_is_no_optimum(monkeypatch):
    cut_short = optimize.OptimizeResult(x=np.zeros(3), status=0)
    monkeypatch.setattr(optimize, "lsq_linear", lambda *_, **__: cut_short)
    assert Search(box("abc")).newton(regression(*sample(), box("abc")), np.zeros(3)).failure

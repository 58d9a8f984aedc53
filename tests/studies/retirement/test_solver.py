"""The solver against a closed form, brute force, and values from dcegm."""

import numpy as np
import pytest

from eulerbounds.errors import InputError
from eulerbounds.studies.retirement.model import risks
from eulerbounds.studies.retirement.model.choices import Situations, menu_of, solve
from eulerbounds.studies.retirement.model.kinds import COUPLE, WOMAN, Kind
from eulerbounds.studies.retirement.model.problem import tabulate
from eulerbounds.studies.retirement.model.rules import STATUSES
from eulerbounds.studies.retirement.model.settings import RetirementModel
from plain_retirement import BruteForce

MODEL = RetirementModel()


@pytest.fixture(autouse=True)
def benchmarks(project, monkeypatch):
    monkeypatch.syspath_prepend(project / "benchmarks")


def closed_form(cash, later, beta, interest, wage=20, delta=1):
    """Consumption and value, under the best number of periods to work."""
    patience = np.cumsum(beta ** np.arange(later + 1))
    earned = np.append(0, np.cumsum(wage / interest ** np.arange(1, later + 1)))
    firsts, values = [], []
    for periods in range(later + 1):
        held, value, spending = cash, 0, []
        for now in range(later + 1):
            left = max(periods - now, 0)
            limits = [(held + earned[ahead]) / patience[ahead] for ahead in range(left)]
            spending.append(
                np.min([(held + earned[left]) / patience[later - now], *limits], axis=0)
            )
            value = value + beta**now * (np.log(spending[-1]) - delta * (left > 0))
            held = interest * (held - spending[-1]) + wage * (left > 0)
        firsts.append(spending[0])
        values.append(value)
    return np.choose(np.argmax(values, axis=0), firsts), np.max(values, axis=0)


def test_the_closed_form_has_the_method_s_values():
    spent, value = closed_form(np.array([50.0, 100, 200, 350]), 19, 0.98, 1)
    assert spent == pytest.approx([25.0832, 28.8612, 24.0680, 21.0595], abs=5e-5)
    assert value == pytest.approx([35.1435, 36.9918, 40.7538, 47.6810], abs=5e-5)


@pytest.mark.parametrize(("later", "beta", "interest"), [(19, 0.98, 1.0), (5, 0.95, 1.03)])
def test_without_shocks_the_solver_meets_the_closed_form(later, beta, interest):
    from small_retirement import SmallModel

    savings, cash = np.linspace(0, 600, 2000), np.arange(1.0, 401)
    model = SmallModel(
        savings, np.full((later + 1, 1), 20.0), np.ones(1), interest, beta, 1.0, 1.0, 1e-12
    )
    folds = np.diff(savings + model.solve()[2].consumption[0, 0]) < 0
    assert folds.sum() >= later - 1
    spent, value = np.stack([model.first_period(choice, cash) for choice in (0, 1)], axis=1)
    exact_spent, exact_value = closed_form(cash, later, beta, interest)
    assert np.abs(value.max(axis=0) - exact_value).max() < 2e-4
    # Consumption jumps, and beside a jump a grid may take either side.
    assert (np.abs(np.choose(value.argmax(axis=0), spent) - exact_spent) > 0.01).mean() <= 0.005


def test_dcegm_s_example():
    """The three values are dcegm 0.1.3's."""
    from retirement_peer import CASH, largest_gaps
    from small_retirement import dcegm_example

    model = dcegm_example()
    spent, _ = model.first_period(0, np.array([10.0, 20, 40]))
    assert spent == pytest.approx([4.3815, 4.1761, 3.9058], abs=0.006)
    with pytest.raises(InputError, match="solutions differ"):
        largest_gaps(model, np.array(model._replace(beta=0.95).first_period(0, CASH)))


def judged(solution, year, statuses, circumstance, wealth, offers):
    """Chances, consumption and v of the open choices."""
    each = np.ones(len(wealth), int)
    codes = np.outer([STATUSES.index(status) for status in statuses], each)
    seen = Situations(year * each, codes, circumstance * each, wealth, np.outer(offers, each))
    spent, value = solution.judge(menu_of(solution.tables, seen))
    is_open = np.isfinite(value[:, 0])
    return np.exp(solution.log_chances(value))[is_open], spent[is_open], value[is_open]


@pytest.mark.parametrize(
    ("points", "tolerances"), [(2000, (5e-5, 6e-4, 5e-4)), (100, (0.001, 0.003, 0.02))]
)
def test_the_method_s_couple(points, tolerances):
    solution = solve(tabulate(MODEL.changed(grid={"points": points}), Kind(COUPLE, 2, 0, 0, 0)))
    chance, spent, value = judged(solution, 3, ["eligible"] * 2, 3, np.array([48.0, 2]), (3, 2.2))
    expected = (
        [[0.5664, 0.1486, 0.1980, 0.0870], [0.5990, 0.2220, 0.1223, 0.0568]],
        [[4.320, 4.334, 4.292, 4.285], [2.086, 2.104, 2.025, 2.013]],
        36.014,
    )
    for ours, theirs, tolerance in zip(
        (chance.T, spent.T, value[0, 0]), expected, tolerances, strict=True
    ):
        assert ours == pytest.approx(np.array(theirs), abs=tolerance)


@pytest.mark.parametrize("sigma", [0.435, 0.02])
def test_brute_force_on_a_short_life_in_which_every_risk_matters(sigma):
    model = MODEL.changed(
        entry_age=60,
        last_age=67,
        rules={"forced_age": 66},
        preferences={"sigma": sigma, "rho": 1.5, "nu": 0.5, "his_weight": 0.7, "gamma": 0.15},
        risks={"death_constant": (-8, -8.5), "grandchild_chance": 0.3, "grandchild_last_age": 65},
        wages={"covariance": 0.15},
        grid={"points": 1000, "nodes": 2},
    )
    step, wealth = 0.06, np.array([3.0, 7, 12])
    search = BruteForce(model, (0, 1), 1, step, top=36)
    couple = solve(tabulate(model, Kind(COUPLE, 1, 0, 1, 1)))
    for year, statuses, health, grandchild in (
        (0, ("eligible", "eligible"), (1, 0), 0),
        (1, ("tested", "eligible"), (0, 1), 1),
        (1, ("absent", "eligible"), (0, 1), 0),
        (2, ("full", "tested"), (1, 1), 0),
        (4, ("retired", "eligible"), (0, 0), 0),
    ):
        state = (61 + year, 60 + year), statuses, health, grandchild
        value, spent = search.judge(state, wealth, (2.5, 2))
        now = risks.circumstance(np.array(health), grandchild)
        ours = judged(couple, year, statuses, now, wealth, (2.5, 2))
        assert ours[2] == pytest.approx(value, abs=0.001)
        assert ours[1] == pytest.approx(spent, abs=step)


def test_a_single_is_a_survivor_and_the_bequest_caps_her_last_consumption():
    widow = solve(tabulate(MODEL, Kind(COUPLE, 2, 1, 1, 1)))
    single = solve(tabulate(MODEL, Kind(WOMAN, 0, 0, 1, 1)))
    situation = 4, ("absent", "eligible"), 2, np.array([1.0, 30]), (0, 2)
    np.testing.assert_allclose(judged(widow, *situation), judged(single, *situation), rtol=1e-12)
    _, spent, _ = judged(single, 53, ("absent", "retired"), 0, np.array([5.0, 50]), (0, 0))
    assert spent[0] == pytest.approx([1.03 * 5 + 1.22712, 14.1825], abs=5e-5)

"""The solver against brute force, and the simulated couples against a separate implementation."""

import numpy as np
import pandas as pd
import pytest
from scipy.optimize import minimize

from couple_panels import MODEL, SMALL
from eulerbounds.errors import InputError
from eulerbounds.studies.time_allocation.fit.moments import model_moments
from eulerbounds.studies.time_allocation.model import wages
from eulerbounds.studies.time_allocation.model.accuracy import accuracy
from eulerbounds.studies.time_allocation.model.simulator import live, simulate
from eulerbounds.studies.time_allocation.model.solver import solve
from eulerbounds.studies.time_allocation.model.tolerances import doubt
from eulerbounds.studies.time_allocation.outcomes import shocks
from eulerbounds.studies.time_allocation.outcomes.bounds import BoundsDesign, bounds_on_couples
from eulerbounds.studies.time_allocation.outcomes.subsidies import subsidies
from eulerbounds.studies.time_allocation.settings import CoupleSelection, Population, Shock

WITH_CARE = MODEL.changed(child_care=2200)  # which the check values are for


def at_age(solution, age, households):
    return next(year for year in simulate(solution, households) if year.age == age)


def best_plan(model, wage_path, assets, sign):
    """All years' consumption and time at once, for each pattern of her work. Nothing is risky."""
    plans = []
    for works in np.ndindex(*[2] * len(wage_path)):

        def run(x, works=works):
            total, held, slack, first = 0.0, assets, [], None
            for t, (row, wage) in enumerate(zip(np.exp(x).reshape(-1, 5), wage_path, strict=True)):
                z = model.entry_age + t in model.child_ages
                goods, leisure, care = row[0], row[1:3], row[3:] * z
                hours = 1 - leisure - care
                a = [model.a_l1_kids, model.a_l2_kids] if z else [model.a_l1, model.a_l2]
                a[1] += sign * (model.var_type_kids if z else model.var_type) ** 0.5
                inner = np.exp(a) @ leisure ** (1 - 1 / np.array([model.phi_l1, model.phi_l2]))
                flow = np.exp(model.a_c * z) * goods ** (1 - 1 / model.eta) / (1 - 1 / model.eta)
                flow -= inner ** (1 - model.rho_l) / (1 - model.rho_l)
                if z:
                    powers = 1 - 1 / np.array([model.phi_t1, model.phi_t2])
                    inner = np.exp([model.a_t1, model.a_t2]) @ care**powers
                    flow -= inner ** (1 - model.rho_t) / (1 - model.rho_t)
                income = model.transfer + 4160 * (
                    wage[0] * hours[0] + works[t] * wage[1] * hours[1]
                )
                spent = 4160 * goods + works[t] * (model.work_cost + z * model.child_care)
                held = model.interest * (held + model.tax_chi * abs(income) ** 0.89 - spent)
                total, slack = total + flow / model.interest**t, [*slack, held / 5e4, *hours]
                first = first or (spent, 4160 * hours[0], 4160 * hours[1] * works[t])
            return total, np.array(slack), first

        start = np.log([12, 0.45, 0.5, 0.08, 0.15] * len(wage_path))
        limits = {"type": "ineq", "fun": lambda x, run=run: run(x)[1]}
        found = minimize(lambda x, run=run: -run(x)[0], start, constraints=limits, tol=1e-11)
        plans.append((-found.fun, run(found.x)[2]))
    return max(plans)[1]


@pytest.fixture(scope="module")
def three_years():
    certain = {"var_u1": 0, "var_u2": 0, "cov_u": 0, "var_v1": 0.001, "var_v2": 0.001}
    ages = {"last_age": 27, "birth_age": 26, "child_years": 1, "profile1": (9.2, 4, 0)}
    return solve(WITH_CARE.changed(**certain, **ages, transitory_nodes=1, wage_points=41))


@pytest.mark.parametrize(
    ("permanent", "assets", "works", "saves"),
    [((0, 0), 120_000, True, True), ((0.7, -1), 300_000, False, True), ((0.5, 0), 0, True, False)],
)
def test_a_short_life_is_the_direct_maximum(three_years, permanent, assets, works, saves):
    model, permanent = three_years.model, np.array(permanent, float)[:, None]
    path = [np.exp(wages.profile(model, age) + permanent)[:, 0] for age in model.ages]
    both = np.hstack([permanent] * 2)
    year = live(three_years, 25, np.full(2, assets / 4160), both, 0 * both)
    ours = [year.outcomes()[name][1] for name in ("C", "H1", "H2")]
    assert (ours[2] > 0, year.choices.saved[1] > 0) == (works, saves)
    assert ours == pytest.approx(best_plan(model, path, assets, 1), rel=0.002)


def test_the_budget_holds_and_nobody_borrows():
    model = SMALL.changed(entry_wealth=5000, transfer=100, work_cost=30_000, eta=2)
    held = np.full(500, 5000.0)
    for year in simulate(solve(model), 500):
        now, transfer = year.outcomes(), 10_000 if year.kids else 100
        income = transfer + year.wages[0] * now["H1"] + year.wages[1] * now["H2"]
        held = 1.02 * (held + 2.5 * income**0.89 - now["C"])
        assert held == pytest.approx(4160 * year.choices.saved, abs=1e-5 * now["C"].max())
        assert (year.choices.saved >= 0).all()
        held = 4160 * year.choices.saved
    assert not held.any()


@pytest.mark.parametrize(
    "changes", [{"child_years": 0}, {"birth_age": 33}, {"a_t2": -3}, {"work_cost": 100}]
)
def test_borrowing_another_solution_s_ages_changes_nothing(changes):
    model = SMALL.changed(**changes)
    alone, helped = solve(model), solve(model, like=solve(SMALL))
    for age in model.ages:
        assert np.array_equal(alone.futures[1][age], helped.futures[1][age])


def test_the_lattice_and_the_draws_have_the_stated_covariances():
    model = MODEL.changed(cov_v=0.01)
    steps = wages.spacing(model) * wages.pairs(np.arange(-1, 2), np.arange(-1, 2))
    stated = np.array([[0.0303, 0.01], [0.01, 0.0382]])
    assert steps * wages.step_chances(model).ravel() @ steps.T == pytest.approx(stated)
    years = wages.histories(model, 100_000, np.random.default_rng(0))
    (entry, passing), (later, _) = next(years), next(years)
    assert np.cov(later - entry) == pytest.approx(stated, abs=0.0006)
    assert np.cov(entry)[0] == pytest.approx([0.16, 0.10], abs=0.003)
    assert np.cov(passing)[1] == pytest.approx([0.0058, 0.0125], abs=0.0003)
    with pytest.raises(InputError, match=r"cov_v is too large.*±0.0113"):
        MODEL.changed(cov_v=0.02)


def test_a_rough_solution_says_so():
    def warning(**changes):
        return doubt(pd.DataFrame([accuracy(at_age(solve(SMALL.changed(**changes)), 30, 200))]))

    assert "Raise asset_points" in warning(asset_points=10)
    assert "beyond the solver's table" in warning(eta=0.15, a_l1=-32, a_l1_kids=-32)


def test_hours_among_each_year_s_workers_include_those_who_join():
    year = at_age(solve(SMALL), 30, 4000)
    rows = pd.DataFrame(shocks.responses(year, Shock(workers="each")))
    found = rows.query("shock == 'permanent' and earner == 'wife'").set_index("outcome")
    total, working, each = 1 + 0.1 * found["elasticity"][["H2", "E2", "H2|E"]]
    assert each == pytest.approx(total / working)


def test_check_values_of_the_life_cycle(shared):
    solution = solve(WITH_CARE)
    moments = model_moments(solution, Population(households=40_000), CoupleSelection(max_age=55), 2)
    assert moments[[0, 1, 2, 3, 6, 7]] == pytest.approx([2175, 2347, 2047, 1799, 328, 830], abs=15)
    assert moments[4:6] == pytest.approx([0.877, 0.671], abs=0.01)
    assert moments[8] == pytest.approx(0.093, abs=0.005)

    parents = at_age(solution, 30, 100_000)
    others = at_age(solve(WITH_CARE.changed(child_years=0), like=solution), 30, 100_000)
    ours = pd.DataFrame([*shocks.responses(parents, Shock()), *shocks.responses(others, Shock())])
    keys = ["shock", "earner", "children", "outcome"]
    both = pd.read_csv(shared / "reference/time_responses.csv").merge(ours, on=keys)
    allowed = both["outcome"].map({"L2": 0.015, "H2": 0.06, "E2": 0.06, "T2": 0.06}).fillna(0.005)
    assert len(both) == len(ours) == 64
    assert ((both["elasticity_x"] - both["elasticity_y"]).abs() <= allowed).all()

    steps = pd.DataFrame(shocks.insurance(parents, 0.1)).set_index(["who", "outcome"])["percent"]
    assert list(steps["household"]) == pytest.approx([-5.36, -4.78, -4.45], abs=0.1)
    assert steps["husband", "earnings"] == pytest.approx(-10.45, abs=0.1)
    assert steps["wife", "earnings"] == pytest.approx(3.2, abs=0.3)
    assert accuracy(parents)["mean_error"] < 0.003


@pytest.mark.slow
def test_check_values_of_the_subsidies():
    table, sizes = subsidies(Population(model=WITH_CARE, households=10_000), 2000)
    rows = table.query("phase == 'young' or outcome == 'consumption_equivalent'")
    percent = rows.pivot(index="outcome", columns="experiment", values="percent")
    percent = percent.loc[["C", "H2", "E2", "T2", "consumption_equivalent"]]
    assert list(percent["unconditional"]) == pytest.approx([0.84, -1.4, -1, 0.7, 0.72], abs=0.2)
    assert list(percent["employment"]) == pytest.approx([0.5, 12.4, 17.1, -9.6, 0.91], rel=0.1)
    assert table["amount"].max() == pytest.approx(2450, rel=0.1)
    assert table["cost"].max() == pytest.approx(table["cost"].min(), rel=0.002)
    work = sizes.query("phase == 'young' and outcome == 'E2'").set_index("amount")["percent"]
    assert work.is_monotonic_increasing and work.index[-1] == 6994
    assert work[table["amount"].max()] == percent["employment"]["E2"]


def test_a_subsidy_that_no_cut_can_match_is_refused():
    with pytest.raises(InputError, match=r"whole cost of work \(\$4,794\)"):
        subsidies(Population(model=SMALL, households=200), 30_000)


@pytest.mark.filterwarnings("ignore:invalid value")  # a split age with no birth before it
def test_the_bounds_count_a_mother_s_cost_of_work_as_taste():
    model = SMALL.changed(a_c=0, child_care=10_000, work_cost=0, a_t2=-8)
    table = bounds_on_couples(BoundsDesign(model=model, households=6000, birth_ages=(27, 31)))
    net, reported = (table.query(f"measure == '{name}'") for name in ("net", "reported"))
    assert (net["ci_low"] < 0).all() and net["ci_high"].iloc[0] > 0
    assert (reported["ci_low"] > 0).all()
    assert table["cost_at_birth"].iloc[0] > 0.05

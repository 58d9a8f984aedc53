"""Simulated lives, and the tables made from them."""

import numpy as np
import pandas as pd
import pytest
import statsmodels.formula.api as smf

from eulerbounds.config import Config
from eulerbounds.errors import InputError
from eulerbounds.studies.retirement import lives as lives_module
from eulerbounds.studies.retirement.estimation import synthetic
from eulerbounds.studies.retirement.estimation.synthetic import synthetic_panel
from eulerbounds.studies.retirement.gains import gains
from eulerbounds.studies.retirement.lives import lives
from eulerbounds.studies.retirement.model.choices import menu_of, solve
from eulerbounds.studies.retirement.model.kinds import COUPLE, Kind
from eulerbounds.studies.retirement.model.problem import tabulate
from eulerbounds.studies.retirement.model.rules import ABSENT
from eulerbounds.studies.retirement.model.settings import RetirementModel
from eulerbounds.studies.retirement.model.simulator import generator_for, simulate
from eulerbounds.studies.retirement.outcomes import (
    couples_ages,
    joint,
    outcomes,
    years_apart_by_gap,
)
from eulerbounds.studies.retirement.registers import register_tables
from eulerbounds.studies.retirement.settings import Population, Reforms, Survey

# Section 4 of the method, at ages 60 to 68: husbands, then wives.
SHARES = {
    "baseline": [
        [0.080, 0.082, 0.196, 0.147, 0.103, 0.072, 0.077, 0.073, 0.067],
        [0.189, 0.153, 0.215, 0.136, 0.082, 0.048, 0.046, 0.040, 0.034],
    ],
    "no_wealth_test": [
        [0.166, 0.145, 0.161, 0.125, 0.088, 0.060, 0.063, 0.059, 0.054],
        [0.278, 0.194, 0.176, 0.107, 0.067, 0.041, 0.036, 0.032, 0.028],
    ],
}
COARSE = {"points": 50, "nodes": 3}
ONE_KIND = {"gaps": [2], "gap_shares": [1], "high_skilled": [0] * 4, "children": [1] * 3}


@pytest.mark.slow
def test_shares_and_gains_are_the_method_s():
    block = {"years_later": [3], "model": {"grid": COARSE, "entry": {"population": [1, 0, 0]}}}
    config = Config.load(overrides={"retirement": block})
    found = {
        name: lives(Population(model=model, households=30_000), range(72))
        for name, model in config.retirement_models.items()
    }
    tables = outcomes(found)
    assert list(tables["ages"]) == ["scenario", "spouse", "age", "share"]
    shares = tables["ages"].pivot(index=["scenario", "spouse"], columns="age", values="share")
    for scenario, expected in SHARES.items():
        assert shares.loc[scenario, 60:68].to_numpy() == pytest.approx(np.array(expected), abs=0.01)
    same_year = tables["joint"].set_index("scenario")["same_year"]
    assert list(same_year[["baseline", "no_joint_leisure"]]) == pytest.approx(
        [0.14, 0.07], abs=0.01
    )
    assert tables["joint"]["wife"].iloc[0] == pytest.approx(0.034, abs=0.004)
    gain = gains(found, Reforms(years_later=config.retirement_reforms)).iloc[1]
    # The method's own come from 20,000 couples.
    both_samples = np.sqrt(1 + 30 / 20)
    assert abs(gain["gain"] - 7.00) < 3 * both_samples * gain["gain_se"] < 0.3
    assert abs(gain["without"] - 3.60) < 3 * both_samples * gain["without_se"] < 0.3
    change = found["later_3_no_wealth_test"]["surplus"] - found["no_wealth_test"]["surplus"]
    assert gain["no_test_gain"] == pytest.approx(
        np.average(change, weights=found["baseline"]["weight"])
    )


def test_simulated_lives_are_worth_what_the_solver_says():
    """The simulator draws each risk apart, and the solver reads one table of them all."""
    model = RetirementModel().changed(risks={"death_constant": (-8.5, -9)}, grid={"points": 400})
    kind, count, tastes = Kind(COUPLE, -2, 1, 0, 1), 25_000, model.preferences
    solution = solve(tabulate(model, kind))
    surprise, bequest = np.zeros(count), np.zeros(count)
    for year, now in enumerate(simulate(solution, count, generator_for(0, 0, kind))):
        menu, chosen = menu_of(solution.tables, now.seen), (now.choice, np.arange(len(now.choice)))
        value, place = solution.judge(menu)[1], menu.at[chosen]
        if not year:
            surprise -= tastes.sigma * np.logaddexp.reduce(value / tastes.sigma)
        each = now.consumption / (1 + tastes.nu * (now.seen.status != ABSENT).all(axis=0))
        flow = (each ** (1 - tastes.rho) - 1) / (1 - tastes.rho)
        flow += solution.tastes.leisure[menu.activity[place], now.seen.circumstance]
        flow -= tastes.sigma * solution.log_chances(value)[chosen]  # the chosen shock's mean
        surprise[now.households] += tastes.beta**year * flow
        saved = menu.cash[place] - now.consumption
        bequest[now.households] = tastes.beta ** (year + 1) * tastes.gamma * saved
    surprise += bequest
    assert abs(surprise.mean()) < 3 * surprise.std() / np.sqrt(count) < 0.12


def test_shards_of_kinds_change_nothing():
    given = Population(model=RetirementModel().changed(grid=COARSE), households=500)
    apart = pd.concat([lives(given, [70]), lives(given, [71, 72])], ignore_index=True)
    pd.testing.assert_frame_equal(apart, lives(given, range(70, 73)), check_exact=True)
    assert not apart.equals(lives(given.model_copy(update={"seed": 1}), range(70, 73)))


def test_shares_and_the_regression_equal_those_on_a_row_for_each_year():
    entry = ONE_KIND | {"gaps": [0, 1], "gap_shares": [0.5, 0.5], "population": [1, 0, 0]}
    model = RetirementModel().changed(grid=COARSE, entry=entry)
    found = lives(Population(model=model, households=1500), range(2))
    rows = pd.DataFrame(
        {
            "own": each.her_entry + year,
            "other": each.his_entry + year,
            "retires": float(each.her_retires == year),
            "same_year": float(each.his_retires == year),
            "retired": float(0 <= each.his_retires <= year),
        }
        for each in found.itertuples()
        for year in range(min(each.intact, 15))
    )
    wives = couples_ages(found).query("spouse == 'wife'").set_index("age")["share"]
    assert list(wives) == pytest.approx(list(rows.groupby("own")["retires"].mean()[wives.index]))
    for column, term in (("wife", "same_year"), ("wife_by_then", "retired")):
        fit = smf.ols(f"retires ~ {term} + C(own) + C(other)", rows.query("other <= 68")).fit()
        assert joint(found)[column][0] == pytest.approx(fit.params[term])
    by_gap = years_apart_by_gap(found).query("years == 0").set_index("gap")["share"]
    older = found.query("his_entry > her_entry and his_retires >= 0 and her_retires >= 0")
    assert by_gap[1] == pytest.approx((older["his_retires"] == older["her_retires"]).mean())


def test_the_years_with_no_choice_are_as_the_whole_simulator_gives_them(monkeypatch):
    given = Population(model=RetirementModel().changed(grid=COARSE), households=3000)
    quick = lives(given, [40, 75, 79])
    monkeypatch.setattr(lives_module, "is_settled", lambda model, year: False)
    pd.testing.assert_frame_equal(quick, lives(given, [40, 75, 79]), rtol=1e-12)


def test_the_registers_tables_equal_those_on_a_row_for_each_year(monkeypatch):
    entry = {"gaps": [-1, 0, 2], "gap_shares": [0.25, 0.25, 0.5], "population": [1, 0, 0]}
    entry |= {"high_skilled": [0.5] * 4, "children": [1] * 3}
    model = RetirementModel().changed(grid=COARSE, entry=entry)
    found = register_tables(Population(model=model, households=3200))
    monkeypatch.setattr(
        synthetic, "generator_for", lambda seed, run, kind: generator_for(0, 0, kind)
    )
    # The survey draws its noise between the years, so that draw must leave the others alone.
    monkeypatch.setattr(synthetic, "simulate", lambda *given: iter(list(simulate(*given))))
    rows = synthetic_panel(Survey(model=model, households=3200), 0)
    rows = rows.assign(
        gap=rows["his_age"] - rows["her_age"], both=rows["his_retires"] * rows["her_retires"]
    )
    terms = "abs(gap) + I(1 * (gap > 0)) + his_skill + her_skill + I(1 * (his_skill == her_skill))"
    terms += " + grandchild + I(1 - his_health) + I(1 - her_health) + np.log(wealth)"
    fit = smf.ols(f"both ~ {terms} + C(np.maximum(his_age, 59))", rows.query("wealth > 0")).fit()
    ours = found["same_year"].set_index("term")["estimate"]
    assert list(ours.index[ours.isna()]) == ["child", "constant"]
    assert list(ours.dropna()) == pytest.approx(
        [*fit.params.iloc[10:], *fit.params.iloc[1:10]], abs=1e-8
    )
    assert list(found["wealth"]["wealth"]) == pytest.approx(
        list(rows.groupby("his_age")["wealth"].mean())
    )


def test_a_survey_sees_wealth_and_offers_as_the_settings_have_them():
    entry = ONE_KIND | {"population": [1, 0, 0], "wealth_cap": 200}
    model = RetirementModel().changed(grid=COARSE, entry=entry, wages={"covariance": 0.2})
    first = synthetic_panel(Survey(model=model, households=20_000, oldest=59), 0)
    assert [first["wealth"].mean(), first["wealth"].std()] == pytest.approx([47.9, 29.2], rel=0.04)
    assert first["grandchild"].mean() == pytest.approx(0.45, abs=0.01)
    logs = np.log(first[["his_offer", "her_offer"]]).cov().to_numpy()
    assert logs == pytest.approx(np.array([[0.288, 0.2], [0.2, 0.347]]), abs=0.01)


def test_gains_by_hand():
    def scenario(*surplus):
        return pd.DataFrame({"household": [0, 0, 1], "weight": [0.25, 0.75, 1], "surplus": surplus})

    found = {"baseline": scenario(1, 1, 1), "mine": scenario(5, 9, 2)}
    found |= {"no_joint_leisure": scenario(0, 0, 0), "mine_no_joint_leisure": scenario(2, 2, 3)}
    table = gains(found, Reforms(years_later={"mine": 0}, couples=55_000)).set_index("households")
    assert list(table.loc["all", ["gain", "without", "extra", "billion_dollars"]]) == pytest.approx(
        [4, 2.5, 0.6, 8]
    )
    assert list(table.loc["couples", ["gain", "gain_se"]]) == pytest.approx([7, 0.75 * 2**0.5])
    with pytest.raises(InputError, match="different households"):
        gains(found | {"mine": found["mine"][:2]}, Reforms(years_later={"mine": 0}))

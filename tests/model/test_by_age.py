"""Income growth and birth chances from a table by age, and a policy at many ages."""

import numpy as np
import pandas as pd
import pytest

import eulerbounds as eb
from eulerbounds.config import Config
from eulerbounds.model.calibrate import calibrate
from eulerbounds.model.settings import Model
from eulerbounds.pipeline.by_age import parse_model
from eulerbounds.simulation.profiles import calibration_profiles

AGES = np.arange(22, 60)
TABLE = pd.DataFrame({"age": AGES, "growth": 1.04 - (AGES - 22) / 1000})
TABLE["birth_chance_0"] = np.where(AGES <= 43, 0.3 - (AGES - 22) / 100, 0)
TABLE["birth_chance_1"] = np.where(AGES == 30, 1.0, 0)


@pytest.fixture
def file(tmp_path):
    TABLE.to_csv(tmp_path / "by age.csv", index=False)
    return str(tmp_path / "by age.csv")


def both(file, **hazard):
    return {"growth": file, "hazard": {"chances": file, **hazard}}


def test_a_run_s_own_table_gives_its_model_back(tmp_path):
    usual = calibrate(Model())
    calibration_profiles(usual).to_csv(tmp_path / "calibration.csv", index=False)
    again = calibrate(parse_model(both(tmp_path / "calibration.csv"), ""))
    for name, value in usual.arrays().items():
        np.testing.assert_allclose(getattr(again, name), value, rtol=1e-13)


@pytest.mark.parametrize("arrival", ["deterministic", "probabilistic"])
def test_households_live_by_the_table(file, arrival):
    policy = eb.solve(0.5, **both(file), arrival=arrival, var_permanent=0, years_at_home=40)
    panel = eb.simulate_panel(policy, households=4000, window=38)
    by_age = panel.pivot(index="household", columns="age")
    income = by_age["permanent_income"].iloc[0].to_numpy()
    np.testing.assert_allclose(income[1:] / income[:-1], TABLE.growth[1:], rtol=1e-5)
    kids = by_age["kids"]
    childless = np.cumprod(1 - TABLE.birth_chance_0)
    np.testing.assert_allclose((kids == 0).mean(), childless, atol=0.025)
    assert ((kids[59] == 2) == (kids[29] == 1)).all()


def test_a_delay_and_a_shift_apply_to_the_table(file):
    chance = calibrate(parse_model(both(file, delay=2, log_odds_shift=-1), "")).birth_hazard
    odds = np.exp(-1) * 0.3 / 0.7
    assert chance[:3, 0] == pytest.approx([0, 0, odds / (1 + odds)])
    assert chance[:, 1] == pytest.approx(1.0 * (AGES[:22] == 32))


def test_the_config_holds_the_numbers_so_an_edit_is_seen(file):
    given = {"model": {"growth": file}, "scenarios": {"mine": {"hazard": {"chances": file}}}}
    before = Config.load((), given).scenario_models
    TABLE.assign(birth_chance_1=0).to_csv(file, index=False)
    after = Config.load((), given).scenario_models
    assert [name for name in after if after[name] != before[name]] == ["mine"]
    assert after["mine"].growth[-1].factor == pytest.approx(1.003)
    with pytest.raises(eb.InputError, match=r"\n  model\.growth: gone\.csv: no such file"):
        Config.load((), {"model": {"growth": "gone.csv"}})
    with pytest.raises(eb.InputError, match=r"\n  model\.beta: should"):
        Config.load((), {"model": {"growth": file, "beta": -1}})


@pytest.mark.parametrize(
    ("table", "message"),
    [
        (TABLE.assign(growth=0.03), "growth is 0.03 at age 22. It should be a factor"),
        (TABLE.assign(birth_chance_1=12), "birth_chance_1 is 12 at age 22"),
        (TABLE.assign(birth_chance_1=TABLE.birth_chance_1.mask(AGES == 25)), "is empty at age 25"),
        (TABLE.query("age != 50"), "no growth at age 50"),
        (TABLE.query("age != 22"), "hazard.chances lacks age 22"),
        (TABLE.assign(age=AGES.clip(23)), "age 23 twice"),
        (TABLE.assign(age=AGES + 0.5), "the age 22.5"),
        (TABLE.drop(columns="growth"), "'growth'"),
        (TABLE.rename(columns={"birth_chance_1": "birth_chance_2"}), "but no birth_chance_1"),
    ],
)
def test_a_bad_table_is_named(file, table, message):
    table.to_csv(file, index=False)
    with pytest.raises(eb.InputError, match=message):
        eb.solve(0, **both(file))


def test_chances_that_would_not_count_are_named(file):
    with pytest.raises(eb.InputError, match="curvature has no effect beside chances"):
        eb.solve(0, **both(file, curvature=0))
    with pytest.warns(UserWarning, match="chances at age 42, 43 are not used"):
        eb.solve(0, **both(file), last_birth_age=41)


def test_a_policy_takes_whole_floats_and_arrays_of_ages():
    policy, ages, cash = eb.solve(0.5, kappa=0.3), [22, 30, 59, 80], [0.5, 1.0, 4.0]
    one_by_one = [[policy.consumption(age, m, [28]) for m in cash] for age in ages]
    at_once = policy.consumption(np.array(ages, float)[:, None], cash, [28.0])
    np.testing.assert_array_equal(at_once, one_by_one)
    assert policy.consumption(30.0, 1.0, [28]) == at_once[1, 1]
    for arguments, message in [
        ((30.5, 1), "whole years, not 30.5"),
        (([30, np.nan], 1), "not nan"),
        (([30, 70], -0.1), "cash at age 70 must be at least 0"),
        ((ages, cash), "shapes that broadcast"),
        ((30, 1, [28.5]), "births must be"),
    ]:
        with pytest.raises(eb.InputError, match=message):
            policy.consumption(*arguments)

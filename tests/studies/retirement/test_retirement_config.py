import pytest

from eulerbounds.config import Config
from eulerbounds.errors import InputError


def configured(**block):
    return Config.load(overrides={"retirement": block})


def test_a_reform_changes_the_rules_with_and_without_joint_leisure():
    config = configured(
        model={"rules": {"old_age": 66}}, years_later=[2], reforms={"mine": {"full_pension": 1}}
    )
    models = config.retirement_models
    assert config.retirement_reforms == {"later_2": 2, "mine": 0}
    assert models["later_2"].rules.later(0) == {
        "early_age": 62,
        "full_early_age": 64,
        "old_age": 68,
    }
    apart = models["mine_no_joint_leisure"]
    assert apart.rules == models["mine"].rules
    assert (apart.rules.full_pension, apart.rules.old_age, apart.preferences.phi0_male) == (
        1,
        66,
        0,
    )
    untested = models["later_2_no_joint_leisure_no_wealth_test"]
    assert untested == models["later_2_no_joint_leisure"].changed(rules={"wealth_test_rate": 0})
    assert not any(
        "no_wealth" in name
        for name in configured(scenarios={"no_wealth_test": None}).retirement_models
    )
    assert config.retirement_design.rules.old_age == 66
    assert config.warnings == []


def test_a_change_that_changes_nothing_is_told():
    (warning,) = configured(reforms={"mine": {"old_age": 65}}).warnings
    assert warning.startswith("retirement.reforms.mine: changes nothing")


@pytest.mark.parametrize(
    ("block", "message"),
    [
        ({"reforms": {"mine": {"oldage": 67}}}, "reforms.mine.oldage: .*Did you mean 'old_age'"),
        ({"reforms": {"mine": {"early_age": 63}}}, "reforms.mine: .*early_age ≤ full_early_age"),
        ({"reforms": {"mine": {"top_rate": 0.3}}}, "reforms.mine: .*tax_ceiling"),
        ({"reforms": {"later_1": {"old_age": 67}}}, "Rename"),
        ({"scenarios": {"baseline": {"interest": 1}}}, "scenarios.baseline: .* exists already"),
        ({"scenarios": {"a": {"rules": {"forced_age": 60}}}}, "scenarios.a: .*above 61"),
        ({"model": {"entry": {"gaps": [0, 1]}}}, "gap_shares"),
        ({"model": {"wages": {"covariance": 0.5}}}, "correlation"),
        ({"model": {"grid": {"top": 100}}}, "wealth_cap"),
        ({"shown_ages": [70, 60]}, "shown_ages: .*57 to 69"),
        ({"estimation": {"free": ["phi0"]}}, "phi0 has no true value"),
        ({"estimation": {"free": ["phi0", "phi0_male"]}}, "List it, or them"),
        ({"estimation": {"panel": {"path": "nowhere.csv"}}}, "no file nowhere.csv"),
        ({"estimation": {"panel": {"path": __file__}, "noise": 2}}, "noise: is for the synthetic"),
        ({"estimation": {"panel": {"path": __file__, "columns": {"his_age": "her_age"}}}}, "twice"),
        ({"monte_carlo": {"oldest": 58}}, "monte_carlo.oldest: should be at least 59"),
    ],
)
def test_a_bad_setting_is_named(block, message):
    with pytest.raises(InputError, match=message):
        configured(**block)

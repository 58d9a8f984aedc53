import pytest

from eulerbounds.config import Config
from eulerbounds.errors import InputError


@pytest.mark.parametrize(
    ("block", "message"),
    [
        ({"model": {"rho_l": 1.05}}, "model.rho_l: should be less than 1"),
        ({"model": {"phi_t2": -0.28}}, "model.phi_t2: should be greater than 0"),
        ({"model": {"eta": 1}}, "eta cannot be 1"),
        ({"model": {"birth_age": 60}}, "birth_age and child_years"),
        ({"model": {"birth_age": 32}}, "shock_age: the household has no young child"),
        ({"panel": "mine"}, "panel: no panel 'mine'"),
        ({"sample": {"error_share": 0.2}}, "error_share: has no effect without"),
        ({"fit": {"first_step": "linear"}}, "first_step: has no effect without"),
        ({"fit": {"diary_days": 365}}, "diary_days: has no effect without"),
        ({"fit": {"free": ["eta"]}}, "fit.free"),
        ({"bounds": {"birth_ages": [25, 30]}}, "give ages from 26 to 55"),
        ({"bounds": {"birth_ages": [30, 30]}}, "two different ages"),
        ({"bounds": {"cases": {"x": {"ac": 0}}}}, "cases.x.ac: unknown key. Did you mean 'a_c'"),
    ],
)
def test_a_bad_setting_is_named(block, message):
    with pytest.raises(InputError, match=message):
        Config.load(overrides={"time_allocation": block})


def test_a_survey_s_keys_are_checked(tmp_path):
    (tmp_path / "mine.csv").touch()
    for block, message in (
        ({"time_use": tmp_path / "absent.csv"}, "time_use: no file"),
        ({"fit": {"first_step": "lineal"}}, "Did you mean 'linear'"),
    ):
        given = {"panels": {"mine": {"path": tmp_path / "mine.csv"}}}
        with pytest.raises(InputError, match=message):
            Config.load(overrides=given | {"time_allocation": block | {"panel": "mine"}})

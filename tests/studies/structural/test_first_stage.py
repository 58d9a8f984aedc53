import numpy as np
import pandas as pd
import pytest
from statsmodels.tsa.statespace.kalman_filter import KalmanFilter

import eulerbounds as eb
from eulerbounds.model.family import NEVER, families
from eulerbounds.model.settings import Model
from eulerbounds.studies.structural.income import permanent_income
from eulerbounds.studies.structural.panel_study import study_panel
from eulerbounds.studies.structural.settings import Specification, StructuralSelection
from eulerbounds.studies.structural.survey import birth_schedules, first_stage
from eulerbounds.surveys.load import load_panel

TRUTH = {"arrival": "probabilistic", "var_permanent": 0.01, "var_transitory": 0.04}


@pytest.fixture(scope="module")
def policy():
    return eb.solve(0.3, **TRUTH)


@pytest.mark.slow
@pytest.mark.parametrize("gap", [1, 2])
def test_first_stage_recovers_the_income_process_and_the_hazard(policy, gap):
    panel = eb.simulate_panel(policy, households=40_000, window=13, wave_gap=gap)
    panel["price"] = 1.04**panel.year
    for column in ("income", "wealth", "consumption"):
        panel[column] *= panel["price"]
    wrong = Model(growth=(), hazard={"intercepts": [0, 0, 0]})
    stage = first_stage(
        panel, gap, wrong, StructuralSelection(min_age=22, growth_bands=(24, 30, 40))
    )
    found, truth = stage.calibration, policy.calibration
    assert found.var_permanent == pytest.approx(0.01, rel=0.06)
    assert found.var_transitory == pytest.approx(0.04, rel=0.03)
    np.testing.assert_allclose(found.growth[:3], truth.growth[:3], atol=0.008)
    np.testing.assert_allclose(found.growth[3:], truth.growth[3:], atol=0.002)
    # Few women have two children before 25, so that corner is an extrapolation.
    np.testing.assert_allclose(found.birth_hazard[3:], truth.birth_hazard[3:], atol=0.015)
    dropped = sum(count for name, count in stage.report.items() if name.startswith("dropped"))
    assert dropped + len(stage.rows) == len(panel)


@pytest.mark.parametrize("years", [[0, 1, 2, 3, 4, 5], [0, 2, 4, 6, 8], [0, 1, 5, 6, 9]])
def test_filter_equals_statsmodels(years):
    generator, (permanent, transitory) = np.random.default_rng(1), (0.02, 0.05)
    log_growth, incomes = generator.normal(0.02, 0.02, 11), generator.normal(size=(2, len(years)))
    rows = pd.DataFrame(
        {
            "household": np.repeat([0, 1], len(years)),
            "year": years * 2,
            "log_income": incomes.ravel(),
        }
    )
    ours = permanent_income(rows, np.cumsum(log_growth)[rows.year], permanent, transitory)
    for household, income in enumerate(incomes):
        yearly = np.full(10, np.nan)
        yearly[years] = income
        model = KalmanFilter(k_endog=1, k_states=1)
        model.bind(yearly)
        for name, value in {"design": 1, "transition": 1, "selection": 1}.items():
            model[name] = [[value]]
        model["obs_cov"], model["state_cov"] = [[transitory]], [[permanent]]
        model["obs_intercept"] = [-transitory / 2]
        model["state_intercept"] = log_growth[None, 1:] - permanent / 2
        model.initialize_diffuse()
        expected = np.exp(model.filter().filtered_state[0, years])
        np.testing.assert_allclose(ours[rows.household == household], expected, rtol=1e-10)


def test_older_children_are_spaced_out_as_far_as_they_fit(policy):
    rows = pd.DataFrame(
        [
            (35, 0, np.nan),
            (35, 3, 4),
            (25, 3, 1),
            (45, 2, 19),
            (35, 4, 1),
            (23, 1, 5),
            (35, 1, np.nan),
        ],
        columns=["age", "kids", "youngest"],
    )
    schedules = birth_schedules(rows, policy.calibration, spacing=2)
    births = families(policy.calibration).births[schedules[:4]]
    found = [[22 + year for year in row if year != NEVER] for row in births]
    assert found == [[], [27, 29, 31], [22, 23, 24], [25, 26]]
    assert list(schedules[4:]) == [-1, -1, -1]


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (lambda panel: panel.drop(columns="wealth"), "`wealth`"),
        (lambda panel: panel.drop(columns=["income", "youngest"]), "`income`.*`youngest`"),
        (lambda panel: panel[panel.year <= 2], "three waves"),
    ],
)
def test_a_panel_that_lacks_something_is_told_what(policy, change, message):
    panel = load_panel(change(eb.simulate_panel(policy, households=1500, window=6)))
    with pytest.raises(eb.InputError, match=f"mine.*{message}"):
        study_panel(panel, "mine", Model(), StructuralSelection(), Specification())

import numpy as np
import pandas as pd
import pytest

from couple_panels import MODEL, SMALL, couples_in, first_order_panel
from eulerbounds.errors import InputError
from eulerbounds.estimators.fitting.covariance import influence
from eulerbounds.estimators.fitting.objectives import distance
from eulerbounds.estimators.fitting.parameters import Parameters, Range, differences
from eulerbounds.estimators.fitting.search import Search
from eulerbounds.studies.time_allocation.fit import first_step
from eulerbounds.studies.time_allocation.fit.estimator import appendix_slopes
from eulerbounds.studies.time_allocation.fit.moments import survey_targets
from eulerbounds.studies.time_allocation.fit.panel_fit import PanelFit, fit_panel
from eulerbounds.studies.time_allocation.fit.time_use_file import yearly_care
from eulerbounds.studies.time_allocation.settings import CoupleSelection, Specification
from eulerbounds.studies.time_allocation.survey.synthetic import Survey, synthetic_panel
from eulerbounds.surveys.load import load_panel

PUBLISHED = first_step.Held(MODEL, np.eye(7))
TINY = SMALL.changed(asset_points=12, wage_points=7, last_age=40)
STEPS = np.full(2, 1e-6)
UNBOUNDED = Parameters.of(dict.fromkeys("ab", Range(-np.inf, np.inf, 1e-6)))


@pytest.fixture(scope="module")
def own_panel():
    return load_panel(synthetic_panel(Survey(model=TINY, households=2000)), couple=True)


def fitted(panel, **given):
    fit = {"bootstrap": 200} | given.pop("fit", {})
    return fit_panel(panel, None, PanelFit(name="x", model=TINY, households=2000, fit=fit, **given))


@pytest.mark.slow
def test_the_fit_recovers_all_nine_parameters_from_the_model_s_own_panel(own_panel):
    model, tables = fitted(own_panel, is_the_models=True)
    rows, outcome = tables["parameters"], tables["outcome"].iloc[0]
    assert len(rows) == 9 and outcome["converged"] and not outcome["doubts"]
    assert outcome["start"] > 1000
    assert ((rows["estimate"] - rows["truth"]).abs() < 3 * rows["se"]).all()
    assert ((rows["start"] - rows["truth"]).abs() > 3 * rows["se"]).sum() >= 6
    assert model.a_c == rows.set_index("parameter")["estimate"]["a_c"]


@pytest.mark.slow
def test_a_fit_that_cannot_meet_its_moments_says_so_and_allows_for_the_first_step(own_panel):
    options = {"free": ["a_t1"], "first_step_se": [0, 0, 0, 0, 0.081, 0, 0]}
    rows = own_panel.rows.assign(**{"couple her_care": 2 * own_panel.rows["couple her_care"]})
    tables = fitted(type(own_panel)(**vars(own_panel) | {"rows": rows}), fit=options)[1]
    assert "cannot meet all the moments" in tables["outcome"]["doubts"].item()
    found = tables["parameters"].iloc[0]
    assert found["se"] > 10 * found["se_second_step"]


def test_the_standard_errors_cover_with_an_estimated_first_step():
    """On moments with a closed form, whose errors are correlated."""
    generator, truth = np.random.default_rng(0), np.array([1.0, -2.0])
    root = np.linalg.cholesky(1e-4 * (0.6 + 0.4 * np.eye(3)) * np.outer([1, 2, 3], [1, 2, 3]))
    se, misses = np.linalg.norm(root, axis=1), []

    def moments(x, held):
        return np.array([np.exp(x[0] / 2) * held, x[0] + x[1], x[1] ** 2 / 2 - held])

    for _ in range(400):
        target, held = (
            moments(truth, 1) + root @ generator.normal(size=3),
            generator.normal(1, 0.02),
        )

        def own(x, held=held):
            return moments(x, held)

        objective = distance(own, differences(own, STEPS), target, se)
        found = Search(UNBOUNDED).newton(objective, truth + 0.5)
        moved = influence(
            appendix_slopes(own, found.estimate, found.fitted, STEPS), np.diag(1 / se)
        )
        first = 0.02 * (moments(found.estimate, held + 1) - found.fitted)
        variance = moved @ (root @ root.T + np.outer(first, first)) @ moved.T
        assert found.converged
        misses.append((found.estimate - truth) / np.sqrt(variance.diagonal()))
    assert np.std(misses, axis=0) == pytest.approx(1, abs=0.12)


def test_the_jacobian_averages_the_four_differences_that_are_in_range():
    def cube(x):
        return np.where(x < 2.15, x**3, np.nan)

    slope = appendix_slopes(cube, np.array([2.0]), np.array([8.0]), np.array([1e-3]))
    assert slope.item() == pytest.approx(np.mean([(x**3 - 8) / (x - 2) for x in (2.1, 1.9, 1.8)]))


def test_admissible_estimates_reach_the_model_with_their_covariance():
    other = first_step.with_same_time_use(MODEL, MODEL.changed(phi_l1=0.3, rho_l=0.3))
    couples = couples_in(first_order_panel(600, model=other))
    held = first_step.with_mrs_estimates(PUBLISHED, couples, CoupleSelection(), Specification())
    for name in (*first_step.NAMES, "a_l1", "a_l2_kids"):
        assert getattr(held.model, name) == pytest.approx(getattr(other, name), abs=1e-5)
    assert np.abs(held.covariance).max() < 1e-10


def test_inadmissible_estimates_never_reach_the_model():
    data = first_order_panel(600)
    couples = couples_in(data.assign(her_wage=data["his_wage"] ** 2 / data["her_wage"]))
    with pytest.raises(InputError, match=r"fit.first_step: .*leisure: φ₁ is inadmissible"):
        first_step.with_mrs_estimates(PUBLISHED, couples, CoupleSelection(), Specification())
    with pytest.raises(InputError, match=r"(?s)fit.wage_process: .*var_u1"):
        first_step.with_wage_estimates(PUBLISHED, couples, CoupleSelection(error_share=0.9))


def test_a_panel_with_no_parental_time_asks_for_a_time_use_file():
    data = first_order_panel(300).drop(columns=["his_care", "her_care"])
    with pytest.raises(InputError, match=r"His parental time.*time_allocation.time_use"):
        survey_targets(couples_in(data), None, CoupleSelection(), 50, np.random.default_rng(0))


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"female": 2}, "female holds '2'"),
        ({"care_minutes": -1}, "care_minutes holds -1"),
        ({"female": "yes"}, "has 0 fathers and 50 mothers"),
    ],
)
def test_a_bad_time_use_file_is_refused(tmp_path, changes, message):
    rows = pd.DataFrame({"female": [0, 1] * 25, "care_minutes": [30, 120] * 25})
    rows.to_csv(tmp_path / "good.csv", index=False)
    assert [care.mean() for care in yearly_care(tmp_path / "good.csv", 260)] == [130, 520]
    rows.assign(**changes).to_csv(tmp_path / "bad.csv", index=False)
    with pytest.raises(InputError, match=message):
        yearly_care(tmp_path / "bad.csv", 260)


def test_check_values_of_the_targets(shared):
    couples = couples_in(shared / "data/psid_1998_2008.dta", "bps2016")
    diaries = yearly_care(shared / "data/atus_parents.csv", 260)
    found = survey_targets(
        couples, diaries, CoupleSelection(max_age=55), 1000, np.random.default_rng(0)
    )
    last_digit = np.array([1, 1, 1, 1, 0.001, 0.001, 1, 1, 0.001])
    expected = [2179, 2201, 1745, 1496, 0.867, 0.759, 319, 706, 0.143]
    assert (np.abs(found.values - expected) <= last_digit / 2).all()
    # A bootstrap's own noise, and the rounding of the check values.
    assert found.se == pytest.approx([8, 10, 13, 21, 0.008, 0.011, 5, 6, 0.028], rel=0.15)
    with pytest.raises(InputError, match="ρ is inadmissible"):
        first_step.with_mrs_estimates(PUBLISHED, couples, CoupleSelection(), Specification())

"""The wage process and the MRS equations."""

import numpy as np
import pandas as pd
import pytest
from linearmodels import IV2SLS

from couple_panels import MODEL, SMALL, couples_in, first_order_panel
from eulerbounds.studies.time_allocation.settings import (
    LEISURE,
    PARENTAL,
    CoupleSelection,
    Specification,
)
from eulerbounds.studies.time_allocation.survey.mrs import estimate_mrs
from eulerbounds.studies.time_allocation.survey.regression import Design
from eulerbounds.studies.time_allocation.survey.samples import block_sample
from eulerbounds.studies.time_allocation.survey.synthetic import Survey, synthetic_panel
from eulerbounds.studies.time_allocation.survey.wage_process import wage_process

TRUTH = np.array([getattr(MODEL, name) for name in (*LEISURE, *PARENTAL)])
# Dropping rows by hours or consumption would select on tastes.
EVERYONE = {"trim": 0, "max_hours": 4160}


def estimates(couples, sample=None, **how):
    results = estimate_mrs(couples, MODEL.tax_mu, sample or CoupleSelection(), Specification(**how))
    return pd.DataFrame(row for one in results for row in one.parameters())


@pytest.fixture(scope="module")
def without_tastes():
    return couples_in(first_order_panel(600))


@pytest.mark.parametrize("estimator", ["sequential", "joint"])
@pytest.mark.parametrize("instruments", ["cells", "lagged"])
def test_the_exact_form_recovers_the_parameters(without_tastes, estimator, instruments):
    found = estimates(without_tastes, estimator=estimator, instruments=instruments, controls=True)
    assert found["estimate"].to_numpy() == pytest.approx(TRUTH, abs=1e-6)


def test_the_linear_form_is_biased_in_rho_and_right_in_phi(without_tastes):
    miss = np.abs(estimates(without_tastes, form="linear")["estimate"] - TRUTH)
    assert miss[[0, 1, 4, 5]].max() < 1e-6
    assert miss[2] > 0.001
    assert miss[6] > 0.1  # r is far larger for parental time


def test_on_the_model_s_own_panel_it_takes_one_type_to_be_right():
    def misses(model):
        panel = synthetic_panel(Survey(model=model, households=3000))
        couples = couples_in(panel, subtract_work_cost=True)
        return np.abs(estimates(couples)["estimate"] - TRUTH)

    assert misses(SMALL.changed(var_type=0, var_type_kids=0)).max() < 0.001
    assert misses(SMALL).max() > 0.02


@pytest.fixture(scope="module")
def with_tastes():
    return [couples_in(first_order_panel(900, seed, 0.1), **EVERYONE) for seed in range(40)]


@pytest.mark.slow
@pytest.mark.parametrize("how", [{}, {"estimator": "joint", "instruments": "lagged"}])
def test_standard_errors_match_the_spread_under_lasting_taste_shocks(with_tastes, how):
    runs = [estimates(couples, CoupleSelection(**EVERYONE), **how) for couples in with_tastes]
    found, se = (np.array([run[name] for run in runs]) for name in ("estimate", "se"))
    assert se.mean(axis=0) == pytest.approx(found.std(axis=0, ddof=1), rel=0.3)
    assert (np.abs(found - TRUTH) < 1.96 * se).mean() > 0.88


def test_the_first_equation_is_linearmodels_clustered_two_stage_least_squares():
    couples, how = couples_in(first_order_panel(500, taste_sd=0.3)), Specification(controls=True)
    rows = block_sample(couples, "leisure", CoupleSelection(), how).rows
    means = rows.groupby(["year", "decade", "education2"])[["w1", "w2", "x1", "c", "y"]]
    controls = pd.get_dummies(rows[["education2", "decade"]].astype(str), drop_first=True) * 1.0
    regressors = pd.DataFrame({"ratio": rows["w1"] - rows["w2"], "his": rows["x1"]})
    theirs = IV2SLS(rows["x2"], controls.assign(one=1), regressors, means.transform("mean")).fit(
        cov_type="clustered", clusters=rows["household"], debiased=False
    )
    phi2 = estimates(couples, controls=True).iloc[1]
    assert phi2["estimate"] == pytest.approx(theirs.params["ratio"])
    assert phi2["se"] == pytest.approx(theirs.std_errors["ratio"])


def test_means_of_meaningless_cells_look_strong_and_are_called_weak():
    data = first_order_panel(3000, taste_sd=0.1)
    generator = np.random.default_rng(0)
    amounts = data.columns[3:12]
    data[amounts] = data[amounts].sample(frac=1, random_state=0).to_numpy()
    data["her_education"] = generator.integers(10, size=len(data))
    leisure, _ = estimate_mrs(couples_in(data), 0.11, CoupleSelection(), Specification())
    assert min(stage["f"] for stage in leisure.first_stages) > 10
    assert max(stage["conditional_f"] for stage in leisure.first_stages) < 2
    assert leisure.is_weak


def test_the_conditional_f_sees_two_regressors_with_one_instrument_between_them():
    generator = np.random.default_rng(0)
    z = generator.normal(size=(2000, 4))
    x = z[:, :1] + generator.normal(size=(2000, 2))
    design = Design.of(np.ones((2000, 1)), z, np.arange(2000), 2000)
    assert design.f_statistic(x[:, 0]) > 300
    assert design.f_statistic(x[:, 0], x[:, 1:]) < 4


def test_what_cannot_be_estimated_gets_a_reason_and_no_number():
    data = first_order_panel(300)
    for panel, how, reason in (
        (data[data["year"] < 2004], {"instruments": "lagged"}, "three adjacent waves"),
        (data, {"asset_instruments": True}, "needs wealth and other_income"),
        (data.dropna(subset="her_wage"), {"selection": True}, "wives who do not"),
    ):
        leisure, parental = estimate_mrs(
            couples_in(panel), 0.11, CoupleSelection(), Specification(**how)
        )
        assert reason in leisure.faults()[0]
        assert not leisure.parameters() and not parental.parameters()


@pytest.mark.parametrize("gap", [1, 2])
def test_the_wage_process_is_recovered_through_measurement_error(gap):
    generator, households = np.random.default_rng(0), 5000
    data = first_order_panel(households)
    shape, elapsed = (households, 4), (data["year"] - 2000) // 2 * gap
    lasting = generator.multivariate_normal([0, 0], gap * np.array([[3, 1], [1, 4]]) / 100, shape)
    passing = generator.multivariate_normal([0, 0], np.array([[3, 0.6], [0.6, 1]]) / 100, shape)
    true = (lasting.cumsum(axis=1) + passing).reshape(-1, 2)
    seen = 3 + true + generator.normal(size=true.shape) * true.std(axis=0) / 2
    data[["his_wage", "her_wage"]] = np.exp(seen + 0.02 * elapsed.to_numpy()[:, None])
    data = data.assign(year=2000 + elapsed, age=30 + elapsed)
    found = wage_process(couples_in(data), 0.2).set_index("parameter")
    # Her error variance is taken over the later waves, whose variance is larger.
    truth = pd.Series({"var_u1": 3, "var_v1": 3, "var_v2": 4, "cov_u": 0.6, "cov_v": 1}) / 100
    assert ((found["estimate"] - truth).abs() / found["se"]).max() < 3


@pytest.fixture(scope="module")
def psid(shared):
    return couples_in(shared / "data/psid_1998_2008.dta", "bps2016")


def test_check_values_of_the_psid_s_wage_process(psid):
    expected = [0.0283, 0.0309, 0.0130, 0.0389, 0.0051, 0.0037]
    assert list(wage_process(psid, 0.13)["estimate"]) == pytest.approx(expected, abs=0.0002)


@pytest.mark.parametrize(
    ("how", "expected", "faults"),
    [
        ({"form": "linear"}, (0.312, 0.141, 0.137, 0.051, 0.888, 0.108, 0.980, 0.204), []),
        ({}, (0.312, 0.141, 0.137, 0.051, 1.051, 0.134, 0.992, 0.206), ["ρ is inadmissible"]),
        (
            {"form": "linear", "selection": True},
            (0.253, 0.177, 0.078, 0.048, 0.802, 0.238, 0.621, 0.255),
            [],
        ),
    ],
)
def test_check_values_of_the_psid_s_leisure_equations(psid, how, expected, faults):
    (found,) = estimate_mrs(psid, 0.11, CoupleSelection(), Specification(**how))
    values = np.column_stack([found.estimate.values, found.estimate.se]).ravel()
    assert values == pytest.approx(expected, abs=0.002)
    assert (found.n, found.faults()) == (4387, faults)


def test_the_psid_s_other_estimators_are_flagged(psid):
    def result(**how):
        return estimate_mrs(psid, 0.11, CoupleSelection(), Specification(form="linear", **how))[0]

    lagged = result(instruments="lagged")
    rows = pd.DataFrame(lagged.parameters())
    assert (lagged.n, list(rows["identified"])) == (1980, [False, True, False, True])
    assert rows.loc[[1, 3], ["estimate", "se"]].to_numpy().ravel() == pytest.approx(
        [0.101, 0.021, 0.754, 0.186], abs=0.002
    )
    assert [round(one.first_stages[1]["f"]) for one in (result(), lagged)] == [30, 6]
    assert result(estimator="joint").faults() == ["it slid towards φ₂ = 0"]

from functools import cache

import numpy as np
import pandas as pd
import pytest
import yaml

import eulerbounds as eb
from eulerbounds.config import Config
from eulerbounds.model.family import families, schedule_probabilities
from eulerbounds.simulation.design import SyntheticPanel
from eulerbounds.studies.children.own_survey import tables
from eulerbounds.studies.children.own_survey.jobs import Trial
from eulerbounds.studies.children.own_survey.methods import Methods
from eulerbounds.studies.children.own_survey.profiles import beside_the_model
from eulerbounds.studies.children.own_survey.sampling import survey_like
from eulerbounds.studies.children.own_survey.settings import OwnSurvey, Sampling
from eulerbounds.studies.children.own_survey.trial import records
from workspace import HOSTILE

THETA = 0.3
QUICK = {"grid_points": 30, "quadrature_nodes": 4, "arrival": "probabilistic"}
MODELS = {
    "impatient": {
        "beta": 0.92,
        "var_permanent": 0.012,
        "var_transitory": 0.04,
        "years_at_home": 17,
        "hazard": {"intercepts": [-1.2, -1.6, -2], "slopes": [-0.5, -0.5, -0.8], "curvature": -0.7},
        "growth": [{"until": 30, "factor": 1.04}, {"until": 45, "factor": 1.015}],
    },
    "patient": {
        "beta": 0.98,
        "var_permanent": 0.002,
        "var_transitory": 0.015,
        "years_at_home": 19,
        "hazard": {"delay": 4, "log_odds_shift": -0.3},
        "growth": [{"until": 35, "factor": 1.02}],
    },
}


@cache
def policy_of(name):
    return eb.solve(THETA, **MODELS[name], **QUICK)


def survey(name="impatient", households=3000, waves=5, gap=1, **more):
    window = (waves - 1) * gap + 1
    return eb.simulate_panel(
        policy_of(name),
        households=households,
        window=window,
        wave_gap=gap,
        measurement_error=0.2,
        **more,
    )


def calibrated(rows, model=(), **keywords):
    return eb.calibrate(rows, theta=THETA, model=QUICK | dict(model), **keywords)


def children_by_age(policy):
    return families(policy.calibration).kids[:38] @ schedule_probabilities(policy.calibration)


@pytest.mark.slow
@pytest.mark.parametrize(("name", "gap"), [("impatient", 1), ("impatient", 2), ("patient", 2)])
def test_it_recovers_a_model_that_is_not_the_baseline(name, gap):
    rows, truth = survey(name, households=12_000, waves=6, gap=gap), MODELS[name]
    rows["price"] = 1.05**rows.year
    for column in ("income", "wealth", "consumption"):
        rows[column] *= 1000 * rows["price"]
    result = calibrated(rows)
    found = result.tidy().drop_duplicates("key").set_index("key")
    known = {f"model.{key}": truth[key] for key in ("beta", "var_permanent", "var_transitory")}
    for key, value in (known | {"synthetic_panel.measurement_error": 0.2}).items():
        assert abs(found.value[key] - value) < 3 * found.se[key] + 1e-4, key
        assert found.se[key] < (0.004 if key == "model.beta" else 0.15 * value), key
    assert found.value["model.years_at_home"] == truth["years_at_home"]
    fitted, true = eb.solve(THETA, **result.config["model"]), policy_of(name)
    np.testing.assert_allclose(children_by_age(fitted), children_by_age(true), atol=0.08)
    np.testing.assert_allclose(fitted.calibration.growth, true.calibration.growth, atol=0.012)
    size = {"households": 12_000, "waves": 6, "wave_gap": gap, "theta": THETA}
    assert size.items() <= result.config["synthetic_panel"].items()
    assert not result.warnings

    bands = OwnSurvey(**result.config["own_survey"]).profiles
    assert not beside_the_model(bands, fitted, seed=1)["part"].any()
    other = policy_of("patient" if name == "impatient" else "impatient")
    apart = beside_the_model(bands, other, seed=1).query("part")
    assert {"income", "children", "wealth"} <= set(apart["profile"])


@pytest.mark.slow
def test_weights_and_the_group_choose_the_population():
    parts = [
        survey(name).assign(group=name, weight=weight)
        for name, weight in (("impatient", 1.0), ("patient", 1e-6))
    ]
    parts[1]["household"] += 10_000
    both, beta = pd.concat(parts), {"beta": 0.95}
    alone = [calibrated(part, beta).tidy().query("key.str.startswith('model')") for part in parts]
    weighted, chosen = (
        calibrated(both, beta, weight="weight"),
        calibrated(both, beta, for_group="patient"),
    )
    np.testing.assert_allclose(
        weighted.tidy()["value"][alone[0].index], alone[0]["value"], atol=2e-4
    )
    np.testing.assert_array_equal(chosen.tidy()["value"][alone[1].index], alone[1]["value"])
    assert weighted.config["own_survey"]["sampling"]["weight_spread"] == 1
    assert chosen.config["synthetic_panel"]["households"] == 3000


def test_cross_sections_give_growth_children_and_the_permanent_variance():
    policy = policy_of("impatient")
    size = SyntheticPanel(households=40_000, waves=10)
    rows = survey_like(policy, size, Sampling(cross_sections=True), seed=1, run=0).rows
    result = calibrated(rows, {"beta": 0.92}, cross_sections=True)
    model = result.config["model"]
    assert model["var_permanent"] == pytest.approx(0.012, abs=0.0025)
    assert model["years_at_home"] == 17
    fitted = eb.solve(THETA, **model)
    np.testing.assert_allclose(children_by_age(fitted), children_by_age(policy), atol=0.05)
    np.testing.assert_allclose(fitted.calibration.growth, policy.calibration.growth, atol=0.02)
    assert result.config["own_survey"]["not_fitted"] == ["var_transitory"]


@pytest.mark.slow
@pytest.mark.parametrize(
    ("change", "kept"),
    [
        (
            lambda rows: rows.drop(columns="income"),
            {"var_permanent", "var_transitory", "growth", "beta"},
        ),
        (
            lambda rows: rows[rows.year <= 2].drop(columns="wealth"),
            {"var_permanent", "var_transitory", "beta"},
        ),
        (lambda rows: rows.drop(columns=["youngest", "wealth"]), {"beta"}),
        (lambda rows: rows[rows.age > 46].drop(columns="wealth"), {"hazard", "beta"}),
        (lambda rows: rows.assign(wealth=0.0), {"beta"}),
        (lambda rows: rows.assign(wealth=100 * rows.income), {"beta"}),
    ],
)
def test_what_a_survey_cannot_tell_is_the_papers_and_is_said(change, kept, tmp_path):
    result = calibrated(change(survey()))
    assert set(result.config["own_survey"]["not_fitted"]) == kept
    assert all(any(key in warning for warning in result.warnings) for key in kept)
    result.save(tmp_path / "mine.yaml")
    model, papers = Config.load([tmp_path / "mine.yaml"]).model, Config.load().model
    assert all(getattr(model, key) == getattr(papers, key) for key in kept - {"growth"})
    assert model.years_at_home == 17


def test_a_negative_variance_is_explained_and_not_passed_on():
    rows = survey().drop(columns="wealth")
    # Each household has a trend of its own, so one change foretells the next.
    rows["income"] = np.exp(0.1 * rows.year * np.sin(rows.household))
    result = calibrated(rows)
    assert result.config["model"]["var_transitory"] == 0
    assert any("var_transitory" in warning and "-0.00" in warning for warning in result.warnings)


def test_the_config_is_the_result_and_a_name_stays_text(tmp_path):
    rows = survey(households=400).drop(columns="wealth")
    rows.loc[rows.age < 25, "household"] = np.nan
    result = calibrated(rows.query("age < 55 or household % 20 == 0"), name=f"{HOSTILE}\nruns: 1 #")
    for _ in range(2):
        result.save(file := tmp_path / "mine.yaml")
    assert yaml.safe_load(file.read_text()) == result.config
    own = Config.load([file]).own_survey
    assert own.name == f"{HOSTILE}\nruns: 1 # (synthetic)"
    assert [band.age for band in own.profiles] == list(range(25, 55, 5))  # none of a few households
    file.write_text("runs: 5")
    with pytest.raises(eb.InputError, match=r"mine\.yaml"):
        result.save(file)


@pytest.mark.parametrize(
    ("keywords", "named"),
    [
        ({"for_group": "rich"}, "for_group.*rich"),
        ({"measure": "food"}, "measure.*food"),
        ({"model": {"rh": 2}}, r"model\.rh"),
        ({"model": {"growth": []}}, r"model\.growth"),
        ({"filters": {"column": "household", "max": 50}}, "50 households"),
    ],
)
def test_a_bad_option_is_named(keywords, named):
    with pytest.raises(eb.InputError, match=named):
        eb.calibrate(survey(households=300), **keywords)


def test_the_psid_gives_a_config(shared, tmp_path):
    result = eb.calibrate(shared / "data/psid_1998_2008.dta", "bps2016", model=QUICK)
    result.save(tmp_path / "mine.yaml")
    config = Config.load([tmp_path / "mine.yaml"])
    assert (config.model.years_at_home, config.synthetic_panel.wave_gap) == (18, 2)
    assert not config.own_survey.not_fitted and not config.warnings


def test_a_simulated_survey_has_the_design_that_was_measured_and_the_answers_of_bounds():
    sampling = Sampling(waves_seen=3.2, first_ages={25: 0.7, 40: 0.3}, oldest=50, weight_spread=0.5)
    size = SyntheticPanel(households=6000, waves=5, wave_gap=2)
    policy = policy_of("patient")
    panel = survey_like(policy, size, sampling, seed=1, run=0)
    measured = calibrated(panel.rows, {"beta": 0.98}, weight="weight").config["own_survey"]
    for key, value in sampling.model_dump(exclude_defaults=True).items():
        assert measured["sampling"][key] == pytest.approx(value, abs=0.04), key

    methods, result = (
        Methods(panel, {"inequality": -0.02}),
        eb.bounds(panel.rows, weight="weight", drift=-0.02),
    )
    ours = pd.DataFrame([*methods.intervals(), *methods.usual(policy.calibration, 0.25)]).set_index(
        "method"
    )
    theirs = {"inequality": result.inequality, "savers": result.savers, "paper": result.intervals}
    for method, table in theirs.items():
        ends = ["ci_low", "ci_high"]
        np.testing.assert_allclose(
            ours.loc[method, ends].astype(float), table.loc[0, ends].astype(float), atol=1e-9
        )
    np.testing.assert_allclose(ours["estimate"][["ols", "iv"]], result.usual["estimate"])


@pytest.mark.slow
def test_with_no_limit_that_binds_every_estimate_is_right_and_widths_fall_to_their_floor():
    # These households are so patient, and their incomes so flat, that they save from the start.
    model = eb.solve(0, beta=1.02, growth=[], **QUICK).calibration

    def record(households, times, noise):
        size = SyntheticPanel(theta=0.1, households=households, waves=4, measurement_error=noise)
        trial = Trial(size=size, times=times, drift=0.02)
        return records(model, trial, range(1 if times == "inf" else 4)).set_index("method")

    small, large, limit = record(3000, 1, 0.1), record(48_000, 16, 0.1), record(100_000, "inf", 0)
    np.testing.assert_allclose(
        small["median_estimate"][["ols", "iv", "gmm", "savers"]], 0.05, atol=0.025
    )
    for method in ("inequality", "inequality_at_true_drift", "savers"):
        widths = [table["median_width"][method] for table in (small, large, limit)]
        assert widths == sorted(widths, reverse=True)
        # Sampling error falls with the root of the size, so a quarter of it is left.
        assert widths[1] - widths[2] == pytest.approx((widths[0] - widths[2]) / 4, abs=0.02)


def test_a_method_is_judged_by_its_worst_theta():
    cases = {
        "inequality": ([0.99, 0.9], 0.3, 0, "trusted"),
        "savers": ([1, 1], 0.3, 101, "no_answer"),
        "paper": ([1, 1], np.inf, 0, "no_limits"),
        "ols": ([0.95, 0.89], 0.1, 0, "misses"),
    }
    rows = [
        {
            "method": method,
            "theta": theta,
            "coverage": share,
            "median_width": width,
            "failed": failed,
        }
        for method, (shares, width, failed, _) in cases.items()
        for theta, share in enumerate(shares)
    ]
    table = tables.methods_table(
        pd.DataFrame(rows).assign(times=1, panels=200, truth=0, median_estimate=0)
    )
    assert dict(table.data[["method", "verdict"]].values) == {
        name: case[-1] for name, case in cases.items()
    }

"""The coverage study's synthetic cross-sections."""

import numpy as np
import pytest

import eulerbounds as eb
from eulerbounds.simulation.design import SyntheticPanel
from eulerbounds.studies.children.coverage import intervals, surveys_of
from eulerbounds.studies.children.settings import Design


@pytest.fixture(scope="module")
def policy():
    return eb.solve(0.5)


def simulated(policy, households=15_000, wave_gap=1, waves=13, **faults):
    survey = SyntheticPanel(households=households, waves=waves, wave_gap=wave_gap)
    design = Design(cross_sections=True, faults=faults)
    surveys = surveys_of(policy, survey, design, 1)
    return surveys.of_run(0), lambda: intervals(surveys, 0.5, wave_gap, [45], range(1), design)


@pytest.mark.parametrize("changes", [{}, {"waves": 3, "wave_gap": 5, "oversampled": 4}])
def test_the_study_counts_the_interval_of_the_public_function(policy, changes):
    rows, studied = simulated(policy, **changes)
    assert len(rows) == rows["household"].nunique() == 15_000
    assert set(np.diff(np.unique(rows["year"]))) == {changes.get("wave_gap", 1)}
    ends, found = ["ci_low", "ci_high"], studied()
    expected = eb.bounds(rows, cross_sections=True, weight="weight").inequality.loc[0, ends]
    assert list(found["method"]) == ["inequality"]
    assert list(found.loc[0, ends]) == pytest.approx(list(2 * expected))
    assert expected["ci_low"] < 0.25 < expected["ci_high"]


def mean_log_income(rows, weighted=False):
    return np.average(
        np.log(rows["permanent_income"]), weights=rows["weight"] if weighted else None
    )


def test_oversampling_tilts_the_surveys_and_the_weights_undo_it(policy):
    rows, _ = simulated(policy, 40_000, waves=2, oversampled=4)
    first, last = (survey for _, survey in rows.groupby("year"))
    assert mean_log_income(first) - mean_log_income(last) > 0.2
    assert mean_log_income(first, True) == pytest.approx(mean_log_income(last, True), abs=0.025)


def test_partings_leave_the_old_richer_or_poorer(policy):
    poorer_part, nobody, richer_part = (
        mean_log_income(simulated(policy, **faults)[0].query("age > 50"))
        for faults in ({"poorer_part": 0.04}, {}, {"richer_part": 0.04})
    )
    assert poorer_part - 0.1 > nobody > richer_part + 0.1


@pytest.mark.parametrize(
    ("design", "message"),
    [
        ({"faults": {"poorer_part": 0.04}}, "`poorer_part` needs `cross_sections: true`"),
        ({"cross_sections": True, "faults": {"trimmed": 0.05}}, "`trimmed` needs a panel"),
        ({"cross_sections": True, "remedy": {"leavings": "none"}}, "`leavings` needs a panel"),
    ],
)
def test_a_fault_or_remedy_of_the_other_kind_of_survey_is_refused(design, message):
    with pytest.raises(ValueError, match=message):
        Design(**design)

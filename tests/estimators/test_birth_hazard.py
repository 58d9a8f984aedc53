import numpy as np
import pytest

import eulerbounds as eb
from eulerbounds.estimators.first_stage.births import fit_hazard_on_file
from eulerbounds.model.settings import Hazard, HazardPanel

COLUMNS = {
    "household": "household",
    "year": "year",
    "age": "age",
    "kids": ["kids"],
    "infants": None,
}


def coefficients(fitted):
    return np.array([*fitted["intercepts"], *fitted["slopes"], fitted["curvature"]])


def test_refit_on_the_psid_gives_the_shipped_coefficients(shared):
    fitted = fit_hazard_on_file(
        HazardPanel(path=str(shared / "data" / "psid_women_children.csv")), print
    )
    assert (fitted["rows"], fitted["births"]) == (6336, 607)
    np.testing.assert_allclose(coefficients(fitted), coefficients(dict(Hazard())), atol=1e-6)


@pytest.mark.slow
@pytest.mark.parametrize("gap", [1, 2])
def test_a_named_panel_replaces_the_shipped_hazard(tmp_path, gap):
    truth = {"intercepts": [-1, -1.5, -2], "slopes": [-1, -0.5, 0], "curvature": -0.5}
    policy = eb.solve(0, hazard=truth, arrival="probabilistic", years_at_home=30)
    eb.simulate_panel(policy, households=8000 * gap, wave_gap=gap).to_csv(tmp_path / "women.csv")
    panel = COLUMNS | {"path": str(tmp_path / "women.csv")}
    refitted = eb.solve(0, hazard={"panel": panel}, arrival="probabilistic")
    hazards = (refitted.calibration.birth_hazard, policy.calibration.birth_hazard)
    np.testing.assert_allclose(*hazards, atol=0.025)


def test_a_panel_without_births_is_refused(tmp_path):
    path = tmp_path / "women.csv"
    path.write_text("household,year,age,kids\n1,1,30,0\n1,2,31,0\n")
    with pytest.raises(eb.InputError, match=r"women\.csv.*with 0 children"):
        fit_hazard_on_file(HazardPanel(path=str(path), **COLUMNS), print)


def test_the_two_yearly_psid_is_a_hazard_panel(shared):
    path = str(shared / "data" / "psid_1998_2008.dta")
    source = HazardPanel(**COLUMNS | {"path": path, "household": "person", "age": "agew"})
    # Yearly chances, which are near those of the yearly PSID, and not twice as high.
    np.testing.assert_allclose(
        fit_hazard_on_file(source, print)["intercepts"], Hazard().intercepts, atol=0.4
    )

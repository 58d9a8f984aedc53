import re

import pytest

import eulerbounds as eb
from eulerbounds.config import Config
from eulerbounds.model.calibrate import calibrate, limit_warning
from eulerbounds.model.settings import Model
from eulerbounds.pipeline.project import ROOT
from eulerbounds.pipeline.study import report_content


@pytest.mark.parametrize("nodes", [8, 16])
@pytest.mark.parametrize("kappa", [3, None])
def test_the_warning_gives_the_limit_in_force_and_a_kappa_that_holds(kappa, nodes):
    warning = limit_warning(Model(kappa=kappa, quadrature_nodes=nodes))
    least, most, advised = map(float, re.findall(r"\d\.\d+", warning))
    # The debt that the worst income repays: Σ ε·(η/R)^j over the working years that are left.
    model = calibrate(Model(quadrature_nodes=nodes))
    worst, shrink = model.transitory_nodes.min(), model.permanent_nodes.min() / 1.03
    assert least == pytest.approx(worst * sum(shrink**j for j in range(1, 6)), abs=0.005)
    assert worst * shrink / (1 - shrink) < most < 3
    assert limit_warning(Model(kappa=advised, quadrature_nodes=nodes)) is None


def test_solve_warns():
    with pytest.warns(UserWarning, match="kappa 1 has no effect"):
        eb.solve(0, kappa=1, low_income_prob=0.01, grid_points=10)


def test_the_shipped_models_are_not_capped_and_the_report_names_one_that_is():
    assert Config.load([ROOT / "config/coverage.yaml"]).warnings == []
    config = Config.load((), {"bounds_map": {"kappa": [3]}})
    (warning,) = report_content(config, [], [])["warnings"]
    assert warning.startswith("bounds_map: kappa 3 is beyond")

import html
import re
import sys

import pandas as pd
import pytest
import yaml

import eulerbounds as eb
from eulerbounds.config import Config
from kernels import compile_kernels
from typeset import assert_tables_fit
from workspace import HOSTILE, OWN_CLI, Workspace

QUICK = {"grid_points": 20, "quadrature_nodes": 3, "arrival": "probabilistic", "beta": 0.97}


@pytest.mark.slow
def test_calibrate_then_run_answers_three_questions_and_redoes_only_what_changed(project, tmp_path):
    compile_kernels()
    workspace = Workspace.create(project, tmp_path)
    policy = eb.solve(0.5, **QUICK)
    rows = eb.simulate_panel(policy, households=500, window=7, wave_gap=2, measurement_error=0.1)
    rows.to_csv(survey := workspace.folder / "survey.csv", index=False)
    flags = ["--model", yaml.safe_dump(QUICK), "--name", HOSTILE]
    config = workspace._finished([sys.executable, "-c", OWN_CLI, "calibrate", survey.name, *flags])
    survey.rename(survey.with_stem("moved"))  # The config must do without it.
    (workspace.folder / "tiny.yaml").write_text(f"{config}coverage: {{panels: 4, thetas: [0]}}\n")

    printed = workspace.own_run()
    page = (workspace.results / "report.html").read_text()
    headlines = [html.unescape(one) for one in re.findall(r"<li>\n<p><strong>(.*)</strong>", page)]
    assert len(headlines) == 3 and all("?" in one and one in printed for one in headlines)
    assert HOSTILE not in page and f"{HOSTILE} (synthetic)" in html.unescape(page)
    assert not (workspace.results / "tables/monte_carlo.csv").exists()
    methods, sizes = (
        pd.read_csv(workspace.results / f"tables/own_{name}.csv") for name in ("methods", "sizes")
    )
    assert {"inequality", "savers", "paper", "ols", "iv", "gmm"} <= set(methods["method"])
    assert set(methods["theta"]) == {0, 0.5}
    ours = sizes.query("method == 'inequality'")
    assert list(ours["households"][:3]) == [500, 2000, 8000]
    assert ours["median_width"].is_monotonic_decreasing
    assert all(f"{width:.2f}" in headlines[2] for width in ours["median_width"])

    assert_tables_fit(workspace, "own_survey")

    workspace.configure(synthetic_panel={"measurement_error": 0.3})
    steps = {name for name in workspace.stale() if name.startswith(("own_survey", "calibration"))}
    noisy = [(0, 1), (0.5, 1), (0.5, 4), (0.5, 16)]
    assert steps == {
        f"own_survey/theta_{theta}/times_{times}/records.csv" for theta, times in noisy
    }

    workspace.configure(panels={"mine": {"path": "moved.csv", "synthetic": True}})
    stale = workspace.stale()
    assert "tables/inequality.csv" in stale and "tables/table2.csv" not in stale


def test_without_such_a_config_its_exhibits_say_how_to_get_one(workspace):
    assert "eulerbounds calibrate" in workspace.run("--dry-run", "own_methods", fails=True)


@pytest.mark.parametrize(
    ("changes", "named"),
    [
        ({"sampling": {"waves_seen": 9}}, "waves_seen"),
        ({"sampling": {"first_ages": {27: 1}}}, "first_ages"),
        ({"sampling": {"first_ages": {70: 1}}}, "band from 70"),
    ],
)
def test_an_edit_that_cannot_be_simulated_is_named(changes, named):
    block = {"name": "mine", "profiles": [{"age": age, "rows": 50} for age in (25, 30)]}
    with pytest.raises(eb.InputError, match=named):
        Config.load([], {"own_survey": block | changes})

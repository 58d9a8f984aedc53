"""Choosing what to run, with which settings, and where its results go."""

import subprocess

import pytest
from snakemake.cli import parse_config

import forked
from eulerbounds.commands.run_arguments import for_snakemake
from eulerbounds.config import Config
from eulerbounds.errors import InputError
from eulerbounds.exhibits.catalogue import exhibits
from eulerbounds.exhibits.inputs import make_exhibit
from eulerbounds.files import save_json
from eulerbounds.pipeline.overrides import with_nulls
from eulerbounds.pipeline.trial import must_go_aside
from eulerbounds.studies.children.cells import FIGURE_SCENARIOS
from eulerbounds.tabular import load_csv, save_csv
from workspace import outputs_in


def configured(*arguments):
    """The config, and the arguments that Snakemake takes for targets."""
    words = for_snakemake([*arguments, "-c1"])
    entries, targets = (
        words[1 : words.index("--snakefile")],
        words[words.index("--snakefile") + 2 :],
    )
    return Config.load((), with_nulls(parse_config(entries), entries)), targets[:-1]


def test_config_takes_dotted_keys_nulls_and_targets():
    config, targets = configured(
        "--config", "model.beta=0.9", "model.kappa=null", "households=1e4", "table2",
        "-C", "scenarios={beta99: null, mine: {kappa: ~}}", "model.hazard.delay=2", "figure4",
        "--config=results='null'",
    )  # fmt: skip
    assert targets == ["table2", "figure4"]
    assert (config.model.beta, config.model.kappa, config.model.hazard.delay) == (0.9, None, 2)
    assert (config.households, config.results) == (10_000, "null")
    assert "beta99" not in config.scenario_models
    assert config.scenario_models["mine"].kappa is None


@pytest.mark.parametrize("arguments", [["runs"], ["model..beta=1"], ["=1"], ["x=1"], [], ["-n"]])
def test_a_wrong_config_entry_shows_a_right_one(arguments):
    with pytest.raises(InputError, match=r"--config .*\w+=[\d.]+\.$"):
        for_snakemake(["--config", *arguments])


@pytest.mark.slow
def test_table_2_runs_only_its_own_cells(project, tmp_path):
    command = [forked.python(), "-m", "snakemake", "-s", project / "Snakefile", "-n", "table2"]
    command += ["--config", "scenarios={baseline: {kappa: null, low_income_prob: 0.01}}"]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, check=True)
    files = outputs_in(done.stdout)
    assert {file for file in files if file.startswith("estimates/")} == {
        f"estimates/baseline/theta_{theta}.npz" for theta in (0, 0.1, 0.5, 1)
    }
    assert len(files) == 1 + 4 * (2 + 2 + 1) + 1 + 4


def test_every_exhibit_is_a_target(workspace):
    assert set(exhibits()) <= set(workspace.run("--list-target-rules").split())


@pytest.mark.parametrize("name", FIGURE_SCENARIOS)
def test_a_figure_s_own_cells_are_those_that_it_shows(built, tmp_path, name):
    def panels_left_empty(scenarios):
        rows = load_csv(built.results / "tables/monte_carlo.csv").query("scenario == 'baseline'")
        save_csv(
            files[0],
            rows.loc[rows.index.repeat(len(scenarios))].assign(scenario=scenarios * len(rows)),
        )
        texts = [text for axes in make_exhibit(name, files).axes for text in axes.texts]
        return sum("was not run" in text.get_text() for text in texts)

    files = [tmp_path / "monte_carlo.csv"]
    files += [built.results / "tables/four_period.csv"] * ("four_period" in exhibits()[name].inputs)
    assert panels_left_empty(FIGURE_SCENARIOS[name]) == 0
    assert panels_left_empty(["other"]) == len(FIGURE_SCENARIOS[name])


def test_a_trial_leaves_other_results_alone(workspace):
    before = workspace.read("tables/*", "settings/**/*", "report.html")
    printed = workspace.own_run("--config", "trial=true", "model.beta=0.9", "table1")
    assert "this trial goes to results/quick/" in printed
    assert "0.9 |" in (workspace.results / "quick/tables/table1.md").read_text()
    assert workspace.read("tables/*", "settings/**/*", "report.html") == before


def test_where_a_trial_goes(project, tmp_path):
    quick = [project / "config/quick.yaml"]
    trial, sample = Config.load(quick), {"households": 5000, "window": 20, "seed": 2016}
    assert not must_go_aside(trial, tmp_path)
    save_json(tmp_path / "settings/sample.json", sample)  # the first release's quick run
    assert not must_go_aside(trial, tmp_path)
    save_json(tmp_path / "settings/sample.json", sample | {"households": 50_000})
    assert must_go_aside(trial, tmp_path)
    assert not must_go_aside(Config.load(), tmp_path)
    assert not must_go_aside(Config.load(quick, {"results": "results"}), tmp_path)
    save_json(tmp_path / "settings/trial.json", {"trial": True})
    assert not must_go_aside(trial, tmp_path)


@pytest.mark.slow
def test_init_writes_a_config_that_runs_read_and_keeps_edits(tmp_path):
    def eulerbounds(*arguments):
        command = [forked.python(), "-c", "from eulerbounds.cli import main; main()", *arguments]
        return subprocess.run(
            command, cwd=tmp_path, capture_output=True, text=True, check=True
        ).stdout

    eulerbounds("init")
    own = tmp_path / "eulerbounds.yaml"
    assert Config.load([own]).model_dump() == Config.load().model_dump()
    assert {file.name for file in tmp_path.glob("profiles/generic/*")} == {
        "config.yaml",
        "jobscript.sh",
    }
    own.write_text(own.read_text().replace("beta: 0.95\n", "beta: 0.917\n"))
    assert "Kept eulerbounds.yaml" in eulerbounds("init")
    eulerbounds("run", "table1", "--profile", "profiles/slurm", "--executor", "local", "-c1")
    assert "0.917" in (tmp_path / "results/tables/table1.md").read_text()

import pytest

from eulerbounds.config import Config
from eulerbounds.errors import InputError
from eulerbounds.pipeline.names import shards, slug
from eulerbounds.studies.children.cells import monte_carlo_cells


def load(tmp_path, text, encoding="utf-8"):
    (tmp_path / "mine.yaml").write_text(text, encoding=encoding)
    return Config.load([tmp_path / "mine.yaml"])


def test_the_default_file_repeats_the_declared_defaults():
    named = {"scenarios": True, "sensitivity": {"variants"}, "structural": {"specifications"}}
    named["coverage"] = {"designs"}
    declared = Config.model_construct().model_dump(exclude=named)
    assert Config.load().model_dump(exclude=named) == declared


def test_the_default_is_the_paper_s_full_size():
    cells = monte_carlo_cells(Config.load()).values()
    assert len(cells) == 88
    assert [cell.runs for cell in cells if cell.in_tables] == [1000] * 12


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("housholds: 10", "housholds: unknown key. Did you mean 'households'"),
        ("model: {bta: 1}", "model.bta: unknown key. Did you mean 'beta'"),
        ("scenarios: {mine: {hazard: {dely: 1}}}", "scenarios.mine.hazard.dely: .* 'delay'"),
        ("runs: many", "runs: should be a valid integer"),
        ("runs: 2.5", "runs: should be a valid integer"),
        ("runs: yes", "runs: true, false"),
        ("thetas: 0.5", "thetas: should be a list"),
        ("thetas: [0, .nan]", "thetas.1: should be a finite"),
        ("model: {beta: -1}", "model.beta: should be greater than 0"),
        ("scenarios: {mine: {rho: 0}}", "scenarios.mine.rho"),
        ("model: {retirement_age: 20}", r"retirement_age \(20\) must be above entry_age"),
        ("model: {last_age: 50}", r"last_age \(50\) must come after"),
        ("model: {hazard: {panel: {path: nowhere.csv}}}", "hazard.panel.path: no file"),
        ("households: 2000000000", "households: needs about 80 GB"),
        ("households: 1000000000000", "households: should be less"),
        ("window: 50", "window: spans 50 years"),
        ("split_age: 70", "split_age: leaves no young or no old"),
        ("bounds_map: {split_age: [70]}", "bounds_map.split_age: leaves no young or no old"),
        ("table_scenarios: [basline]", "table_scenarios: .* Did you mean 'baseline'"),
        ("scenarios: {a/b: {}}", "scenarios.a/b: a name becomes a folder"),
        ("panels: {p: {path: nowhere.csv}}", "panels.p: nowhere.csv: no such file"),
        ("structural: {panel: p}", "structural.panel: no panel 'p'"),
        ("structural: {panel_model: {bta: 1}}", "structural.panel_model.bta: unknown key"),
        ("solvers: {model: {households: 2000000000}}", "solvers.model.households: needs about"),
        ("sensitivity: {variants: {v: {rho: 0}}}", "sensitivity.variants.v.rho"),
        ("format_version: 2", "format_version: .* upgrade"),
        ("runs: 1\nruns: 2", "line 2: the key 'runs' appears twice"),
        ("model:\n\tbeta: 1", "line 2"),
        ("seed: 1\nruns:\xa05", "line 2: has a no-break space"),
        ("model:\n\xa0\xa0beta: 1", "line 2: has a no-break space"),
    ],
)
def test_a_bad_setting_is_named(tmp_path, monkeypatch, text, message):
    monkeypatch.setattr("eulerbounds.pipeline.resources.machine_memory", lambda: 16 * 10**9)
    with pytest.raises(InputError, match=rf"(?s)mine\.yaml.*{message}"):
        load(tmp_path, text)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
def test_a_scenario_is_added_and_another_removed_in_yaml_alone(tmp_path, encoding):
    text = "# Jørgensen\nmodel: {rho: '3'}\nscenarios: {mine: {var_permanent: 1e-8}, beta99: null}"
    scenarios = load(tmp_path, text, encoding).scenario_models
    assert (scenarios["mine"].rho, scenarios["mine"].var_permanent) == (3, 1e-8)
    assert scenarios["zero_income"].kappa is None
    assert "beta99" not in scenarios


def test_shards_cover_each_run_once():
    assert shards(5, 2) == ["0-1", "2-3", "4-4"]
    assert shards(20, 250) == ["0-19"]


def test_slugs_are_safe_and_distinct():
    slugs = [slug(name) for name in ("a b", "a/b", "A b", "a-b", "../..", "数据")]
    assert len(set(slugs)) == 6
    assert all(name.replace("-", "").isalnum() and name.isascii() for name in slugs)

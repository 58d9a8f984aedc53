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
    named["coverage"] = named["habits"] = {"designs"}
    named["time_allocation"] = {"specifications": True, "bounds": {"cases"}}
    declared = Config.model_construct().model_dump(exclude=named)
    assert Config.load().model_dump(exclude=named) == declared


def test_the_default_is_the_paper_s_full_size():
    cells = monte_carlo_cells(Config.load()).values()
    assert len(cells) == 88
    assert [cell.runs for cell in cells if cell.in_tables] == [1000] * 12


@pytest.mark.slow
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
        ("households: 1.25e1", "households: should be a valid integer"),
        ("runs: 1e6\nshard_runs: 12", "shard_runs: 12 gives 1,000,160 jobs"),
        ("solvers: {runs: 1e6, shard_runs: 1}", "solvers.shard_runs: 1 gives 3,000,000 jobs"),
        ("structural: {monte_carlo: {runs: 1e6}}", "monte_carlo.shard_runs: 25 gives 640,000"),
        ("only_scenarios: [beta_99]", "only_scenarios: no scenario .* Did you mean 'beta99'"),
        ("only_scenarios: beta99\nscenarios: {beta99: null}", "only_scenarios: no scenario"),
        ("window: 50", "window: spans 50 years"),
        ("split_age: 70", "split_age: leaves no young or no old"),
        ("bounds_map: {split_age: [70]}", "bounds_map.split_age: leaves no young or no old"),
        ("table_scenarios: [basline]", "table_scenarios: .* Did you mean 'baseline'"),
        ("scenarios: {a/b: {}}", "scenarios.a/b: a name becomes a folder"),
        ("panels: {p: {path: nowhere.csv}}", "panels.p: nowhere.csv: no such file"),
        ("structural: {panel: p}", "structural.panel: no panel 'p'"),
        ("habits: {panel: p}", "habits.panel: no panel 'p'"),
        ("habits: {designs: {easy: {alfa: 1}}}", "habits.designs.easy.alfa: .* 'alpha'"),
        ("habits: {designs: {easy_noisy: {}}}", "easy_noisy: every design is also run with noise"),
        (
            "habits: {designs: {source: null, weak: null, easy: null, easy_children: null}}",
            "at least one",
        ),
        ("habits: {options: {noise: unknown}}", "habits.options.noise: .* not identified"),
        ("habits: {households: 1e9}", "habits.households: needs about"),
        ("habits: {with_children: {model: {bta: 1}}}", "with_children.model.bta: unknown key"),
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
        load(tmp_path, text).check_memory()


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
def test_a_scenario_is_added_and_another_removed_in_yaml_alone(tmp_path, encoding):
    text = "# Jørgensen\nmodel: {rho: '3'}\nscenarios: {mine: {var_permanent: 1e-8}, beta99: null}"
    scenarios = load(tmp_path, text, encoding).scenario_models
    assert (scenarios["mine"].rho, scenarios["mine"].var_permanent) == (3, 1e-8)
    assert scenarios["zero_income"].kappa is None
    assert "beta99" not in scenarios


def test_whole_numbers_may_be_written_as_powers_of_ten(tmp_path):
    text = "households: 1e4\nseed: 1.23456789012345678e17\n"
    config = load(tmp_path, text + "structural: {monte_carlo: {households: [2.5e3]}}")
    assert (config.households, config.seed) == (10_000, 123456789012345678)
    assert config.structural.monte_carlo.households == (2500,)


def test_only_some_scenarios_are_run(tmp_path):
    for names in ("[beta99, baseline]", "baseline,beta99"):
        cells = load(tmp_path, f"only_scenarios: {names}").cells
        assert cells == [c for c in Config.load().cells if c.scenario in ("baseline", "beta99")]


@pytest.mark.parametrize(
    ("text", "warning"),
    [
        ("scenarios: {beta_99: null}", "beta_99: null removes nothing. Did you mean 'beta99'?"),
        ("sensitivity: {variants: {last age 80: null}}", "sensitivity.variants.last age 80: null"),
        ("coverage: {designs: {x: null}}", "coverage.designs.x: null"),
        ("structural: {specifications: {x: null}}", "structural.specifications.x: null"),
        ("panels: {mine: null}", "panels.mine: null removes nothing. Leave it out."),
        ("scenarios: {beta99: null, mine: {kappa: null}}\npanels: {bpp2008: null}", None),
        ("structural: {panel_model: {kappa: null}}", None),
    ],
)  # fmt: skip
def test_a_null_that_removes_nothing_is_named(tmp_path, text, warning):
    found = load(tmp_path, text).idle_nulls
    assert len(found) == bool(warning)
    assert all(warning in line for line in found)


def test_a_cluster_s_jobs_are_not_judged_by_this_machine(tmp_path, monkeypatch):
    monkeypatch.setattr("eulerbounds.pipeline.resources.machine_memory", lambda: 16 * 10**9)
    config = load(tmp_path, "households: 2e9\nsynthetic_panel: {households: 1e7}")
    with pytest.raises(InputError, match=r"synthetic_panel\.households: needs about 40 GB"):
        config.check_memory(on_cluster=True)  # that step is local
    load(tmp_path, "households: 2e9").check_memory(on_cluster=True)


def test_shards_cover_each_run_once():
    assert shards(5, 2) == ["0-1", "2-3", "4-4"]
    assert shards(20, 250) == ["0-19"]


def test_slugs_are_safe_and_distinct():
    slugs = [slug(name) for name in ("a b", "a/b", "A b", "a-b", "../..", "数据")]
    assert len(set(slugs)) == 6
    assert all(name.replace("-", "").isalnum() and name.isascii() for name in slugs)

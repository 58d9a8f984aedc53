"""Only stale steps rerun, and every stale step does."""

import os
import shutil

from eulerbounds.sources import source_files
from eulerbounds.surveys.panel import Panel
from household_files import HOMES, by_wave

SUMMARY = "results/tables/monte_carlo.csv"


def folders(files):
    return {file.partition("/")[0] for file in files}


def computed(files):
    """What is not an exhibit, or a summary for one."""
    summaries = ("cells/", "tables/", "figures/", "report")
    return {file for file in files if not file.startswith(summaries)}


def test_a_second_run_does_nothing_even_in_a_moved_folder(workspace):
    assert "Nothing to be done" in workspace.run()


def test_a_new_style_redraws_figures_only(workspace):
    workspace.configure(style={"font_size": 11})
    stale = workspace.stale()
    assert folders(stale) == {"figures", "report.html"}
    assert stale - {"report.html"} == set(workspace.read("figures/*"))


def test_an_edit_to_a_plot_redraws_figures_only(workspace):
    workspace.edit("exhibits/style.py", "#0072B2", "#000080")
    assert folders(workspace.stale()) == {"figures", "report.html"}


def test_an_edit_to_one_study_leaves_the_others_alone(workspace):
    for module in ("settings.py", "config.py", "tables.py"):
        workspace.edit(f"studies/structural/{module}", '"""\n', '"""\n# edited\n')
    assert workspace.stale() == set()
    workspace.edit("studies/children/figures/surveys.py", "RHO = 5.0", "RHO = 6.0")
    figures = workspace.read("figures/figure5.*", "figures/split_ages.*", "figures/inequality_*")
    figures |= workspace.read("figures/savers_*")
    assert workspace.stale() == {"report.html", *figures}


def test_a_new_split_age_re_estimates_without_simulating(workspace):
    before = workspace.read("tables/monte_carlo.csv")
    workspace.configure(split_age=35)
    assert computed(workspace.stale()) == set(workspace.read("estimates/*/*"))
    workspace.run(SUMMARY)
    assert workspace.read("tables/monte_carlo.csv") != before


def test_a_new_beta_touches_its_scenario_alone(workspace):
    workspace.configure(scenarios={"baseline": {"beta": 0.97}})
    own = (f"{folder}/baseline/**/*.*" for folder in ("policies", "sums", "estimates"))
    expected = workspace.read("calibration/baseline.npz", *own)
    assert computed(workspace.stale()) == set(expected)


def test_swapped_values_are_seen_even_without_snakemake_s_metadata(workspace):
    shutil.rmtree(workspace.folder / ".snakemake")
    workspace.configure(scenarios={"mine": {"beta": 0.97, "gamma": 0.96}})
    assert computed(workspace.stale()) == {
        "calibration/mine.npz", "sums/mine/theta_0.5/runs_0-1.npz", "estimates/mine/theta_0.5.npz",
    }  # fmt: skip


def test_a_new_theta_and_scenario_leave_existing_cells_alone(workspace):
    workspace.configure(figure_thetas=[0.5, -0.25], scenarios={"other": {"rho": 3}})
    new = computed(workspace.stale())
    assert len(new) == 9
    assert not any((workspace.results / file).exists() for file in new)


def test_more_runs_add_shards_only_and_fewer_are_seen(workspace):
    workspace.configure(runs=6)
    estimates = "estimates/baseline/theta_0.5.npz"
    assert computed(workspace.stale()) == {"sums/baseline/theta_0.5/runs_4-5.npz", estimates}
    workspace.configure(runs=2)
    assert computed(workspace.stale()) == {estimates}


def test_shard_size_and_cores_change_no_bit(workspace, built):
    workspace.configure(shard_runs=3)
    workspace.run("-c1", SUMMARY)
    assert "sums/baseline/theta_0.5/runs_3-3.npz" in workspace.read("sums/*/*/*")
    assert workspace.read("estimates/*/*") == built.read("estimates/*/*")


def test_a_changed_panel_reruns_its_branch_only_even_if_it_looks_older(workspace):
    survey = workspace.folder / "my $urvey.csv"
    survey.write_text("".join(survey.read_text().splitlines(keepends=True)[:-8]))
    os.utime(survey, (1e9, 1e9))
    stale = workspace.stale()
    assert computed(stale) == set(workspace.read("panels/*"))
    assert {"tables/table3.tex", "figures/figure5.png"} <= stale
    assert not {"tables/table2.tex", "figures/figure4.png", "tables/coverage.csv"} & stale


def test_the_order_of_a_layout_s_measures_counts(workspace):
    panel = "panels: {p: {path: 'my $urvey.csv', layout: {consumption: {%s}}}}"
    (workspace.folder / "tiny.yaml").write_text(panel % "a: consumption, b: income")
    workspace.run("results/panels/p.parquet")
    (workspace.folder / "tiny.yaml").write_text(panel % "b: income, a: consumption")
    assert workspace.stale("results/panels/p.parquet") == {"panels/p.parquet"}


def test_a_panel_is_due_when_its_pattern_matches_other_files(workspace):
    files = by_wave(workspace.folder / "waves", HOMES, "hh {year}.csv")
    spare, target = files[-1].rename(workspace.folder / "spare.csv"), "results/panels/p.parquet"
    (workspace.folder / "tiny.yaml").write_text("panels: {p: {path: 'waves/*.csv'}}")
    workspace.run(target)
    assert not workspace.stale(target)
    spare.rename(files[-1])
    workspace.run(target)
    assert len(Panel.load(workspace.folder / target).rows) == len(HOMES)
    files[0].unlink()
    assert workspace.stale(target) == {"panels/p.parquet"}


def test_braces_in_a_survey_s_path_are_no_wildcard(workspace):
    files, target = (
        by_wave(workspace.folder / "{a}", HOMES, "{year}.csv"),
        "results/panels/p.parquet",
    )
    (workspace.folder / "tiny.yaml").write_text("panels: {p: {path: '{a}/*.csv'}}")
    workspace.run(target)
    assert not workspace.stale(target)
    files[0].write_text(files[0].read_text() + "\n")
    assert workspace.stale(target) == {"panels/p.parquet"}


def test_another_version_of_a_library_reruns_the_steps_that_import_it(workspace):
    about = workspace.folder / "workflow/lib/matplotlib-99.dist-info/METADATA"
    about.parent.mkdir()
    about.write_text("Name: matplotlib\nVersion: 99\n")
    assert workspace.stale() == {"report.html", *workspace.read("figures/*")}


def test_an_edit_to_a_compiled_helper_reruns_its_dependants_with_new_code(workspace, built):
    workspace.edit("numerics/power_mean.py", "np.sqrt(out[j])", "np.sqrt(1.01 * out[j])")
    stale = workspace.stale()
    assert folders(computed(stale)) == {"policies", "sums", "estimates", "variants", "coverage"}
    assert set(workspace.read("sums/*/*/*")) | {"tables/coverage.csv"} <= stale
    assert "tables/four_period.csv" not in stale
    policy = "policies/baseline/theta_0.5.npz"
    workspace.run(f"results/{policy}")
    assert workspace.read(policy) != built.read(policy)


def test_an_edit_to_a_table_writer_or_to_wording_reruns_no_simulation(workspace, project):
    workspace.edit("exhibits/latex/table.py", "PAGE_LINES = 56", "PAGE_LINES = 55")
    stale = workspace.stale()
    assert "tables/table2.tex" in stale
    assert folders(computed(stale)) <= {"panels"}
    assert not {"tables/monte_carlo.csv", "tables/coverage.csv", "tables/bounds_map.csv"} & stale
    # The same for the optional studies, by the files that their scripts' records would list.
    scripts = [script for script in project.glob("scripts/**/*.py") if not script.is_symlink()]

    def reading(start):
        return {
            one.stem for one in scripts if any(name.startswith(start) for name in source_files(one))
        }

    # Tables and figures load their builders by name, so the run above speaks for those.
    shown = {"make_report", "collect_panels", "panel_bounds", "habit_panel"}
    assert reading(("exhibits/latex", "exhibits/table")) == shown
    on_surveys = {
        "clean_panel",
        "fit_hazard",
        "couple_equations",
        "fit_moments",
        "estimate_retirement",
    }
    assert reading("presentation/") == shown | on_surveys

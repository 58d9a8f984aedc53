"""The example surveys: what they hold, their labels, and the files that they must not replace."""

import subprocess
import sys
from pathlib import Path

import pandas as pd
import pytest

import eulerbounds as eb
from eulerbounds import cli
from eulerbounds.estimators.panel.estimator import estimate_bounds
from eulerbounds.estimators.panel.options import BoundsOptions
from eulerbounds.surveys.bundled import CEX_FILE
from eulerbounds.surveys.load import load_panel
from synthetic import grouped_panel
from worded import assert_notice, codes

NAMES = {"household": "famid", "age": "age_wife", "kids": "nkids"}
NAMES["consumption"] = "spending"


@pytest.fixture
def command(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)

    def run(*words):
        monkeypatch.setattr(sys, "argv", ["eulerbounds", *words])
        cli.main()
        return capsys.readouterr().out

    return run


@pytest.mark.slow
@pytest.mark.parametrize("file", ["my survey.dta", "mine.csv"])
def test_the_file_s_unedited_draft_gives_the_data_frame_s_labelled_bounds(command, file):
    command("example", file)
    Path("layout.yaml").write_text(command("layout", file), encoding="utf-8")
    from_file, from_frame = eb.bounds(file, "layout.yaml"), eb.bounds(eb.example(), NAMES)
    pd.testing.assert_frame_equal(from_file.inequality, from_frame.inequality)
    for result in (from_file, from_frame):
        (row,) = result.tidy().itertuples()
        assert row.ci_low < 0.25 < row.ci_high < 0.5
        assert row.panel.endswith("(synthetic)")
        taken = [one.values for one in result.notices if one.code == "taken_as_missing"]
        assert {one["column"]: one["codes"] for one in taken} == {"income": [-9], "wealth": [-9]}
        assert_notice(result, "exact_copies", rows=12)
        assert result.flow.set_index("step")["dropped"]["exact copy of another row"] == 12


def test_it_is_the_same_every_time_and_replaces_no_other_file(command):
    command("example")
    first = Path("synthetic_survey.dta").read_bytes()
    command("example")
    assert Path("synthetic_survey.dta").read_bytes() == first
    Path("mine.csv").write_text("my survey")
    for name, cause in (
        ("mine.csv", "is already there"),
        ("a.xlsx", "ends in .dta"),
        (".", "folder"),
    ):
        with pytest.raises(SystemExit, match=cause):
            command("example", name)
    assert Path("mine.csv").read_text() == "my survey"


def test_the_bundled_cex_is_the_full_file_s_columns_and_gives_its_bounds(shared, project, tmp_path):
    full, extract = shared / "data/cexall.dta", eb.example("cex")
    expected = pd.read_stata(full, convert_categoricals=False)[extract.columns]
    pd.testing.assert_frame_equal(extract, expected.astype(extract.dtypes), check_exact=True)
    for options in ({}, {"group": "educh", "controls": {"ncomp": [0, 0.1]}}):
        ours, theirs = (eb.bounds(one, "cex", **options).inequality for one in (CEX_FILE, full))
        pd.testing.assert_frame_equal(ours, theirs, check_exact=True)

    script, again = project / "data/cex/make_extract.py", tmp_path / "again.parquet"
    subprocess.run([sys.executable, script, full, "--output", again], check=True)
    pd.testing.assert_frame_equal(pd.read_parquet(again), pd.read_parquet(CEX_FILE))


@pytest.mark.slow
@pytest.mark.parametrize(("words", "file"), [((), "cex.dta"), (("my cex.csv",), "my cex.csv")])
def test_the_cex_is_small_and_its_file_gives_the_data_frame_s_real_bounds(command, words, file):
    assert CEX_FILE.stat().st_size < 400_000
    command("example", "cex", *words)
    survey = eb.example("cex")
    assert (survey["age"] ** 2).max() == 65**2
    from_file, from_frame = eb.bounds(file, "cex"), eb.bounds(survey, "cex")
    pd.testing.assert_frame_equal(from_file.inequality, from_frame.inequality)
    assert not from_file.synthetic
    assert from_file.flow["remaining"][0] == 15_512


def test_an_unknown_example_is_refused_and_nothing_is_written(command):
    with pytest.raises(eb.InputError, match="'cex'"):
        eb.example("CEX")
    for words in (["psid"], ["psid", "psid.dta"], ["cex", "cex.xlsx"]):
        with pytest.raises(SystemExit, match="cex"):
            command("example", *words)
    assert not list(Path().iterdir())


@pytest.mark.slow
def test_only_the_word_synthetic_in_a_column_source_is_a_label(tmp_path):
    rows = grouped_panel(households=200)
    for source in ("census", 1.0, None):
        assert not eb.bounds(rows.assign(source=source)).synthetic
    for year, wave in rows.assign(SOURCE="synthetic").groupby("year"):
        wave.to_csv(tmp_path / f"wave_{year}.csv", index=False)
    assert eb.bounds(tmp_path / "wave_*.csv", truth=0.1).synthetic
    # The pipeline takes its labels from the config, so there the mark is a warning.
    result = estimate_bounds(load_panel(rows.assign(source="synthetic")), BoundsOptions())
    assert codes(result)[0] == "unlabelled"


def test_what_the_tutorial_says_of_its_results_is_so():
    survey, adults = eb.example(), {"columns": "famsize", "subtract": "nkids", "effect": [0.1, 0.3]}
    (plain,) = eb.bounds(survey, NAMES).tidy().itertuples()
    (controlled,) = eb.bounds(survey, NAMES, controls={"adults": adults}).tidy().itertuples()
    assert plain.paper_ci_high < 0.25
    assert plain.breakdown_drift < plain.drift - 0.05
    for one in (plain, controlled):
        assert one.savers_ci_low < 0.25 < one.savers_ci_high < one.savers_ci_low + 0.15
    assert abs(controlled.savers_estimate - 0.25) < 0.25 - plain.savers_estimate
    assert plain.ci_low < controlled.ci_low < 0.25
    assert controlled.breakdown_drift < plain.breakdown_drift - 0.02

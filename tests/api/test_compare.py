"""Several results in one table and one figure."""

import argparse
import json
import re

import pandas as pd
import pytest

import eulerbounds as eb
from eulerbounds.commands import compare as command
from eulerbounds.presentation import comparison
from synthetic import cross_sections, simulated_panel_with_savers
from typeset import HAS_LATEX, faults

ODD = "<b>&_%$=1+1"
OPTIONS = {"Base": {}, ODD: {"drift": -0.02}, "Rich": {"savings": 1}, "Young": {"max_age": 55}}


@pytest.fixture(scope="module")
def rows():
    return simulated_panel_with_savers()


@pytest.fixture(scope="module")
def results(rows):
    return {name: eb.bounds(rows, synthetic=True, **OPTIONS[name]) for name in OPTIONS}


def run(*words):
    parser = argparse.ArgumentParser()
    command.add_arguments(parser)
    command.run(parser.parse_args(list(map(str, words))))


@pytest.mark.slow
def test_each_column_has_its_own_result_s_numbers(results):
    table = eb.compare(results)
    own = pd.concat([one.tidy() for one in results.values()], ignore_index=True)
    pd.testing.assert_frame_equal(table.tidy().drop(columns="column"), own)
    lines = [re.split(r"\s{2,}", line) for line in str(table).splitlines()]
    entries = {name: rest for name, *rest in lines}
    assert entries["Bounds, 95% interval"] == [
        f"[{row.ci_low:.3f}, {row.ci_high:.3f}]" for row in own.itertuples()
    ]
    assert entries["Savers' estimate (s.e.)"] == [
        f"{row.savers_estimate:.3f} ({row.savers_se:.3f})" for row in own.itertuples()
    ]
    (panel,) = table.plot().axes
    drawn = [[end[0] for end in line] for line in panel.collections[0].get_segments()]
    assert drawn == own[["ci_low", "ci_high"]].to_numpy().tolist()
    assert "synthetic" in panel.get_title("left")


def test_the_note_has_what_differs_and_nothing_else(results):
    found = comparison.differences(results)
    assert [list(values.values()) for values in found.values()] == [
        [[1, 2, 3], [4]],
        [[1, 3, 4], [2]],
        [[1, 2, 4], [3]],
    ]
    assert comparison.differences({"a": results["Base"], "b": results["Base"]}) == {}
    assert sum("price index" in text for text in eb.compare(results).warnings) == 1


@pytest.mark.slow
def test_other_samples_and_surveys_line_up_and_only_synthetic_ones_are_labelled(rows, results):
    grouped = eb.bounds(rows.assign(group=rows["household"] % 2), synthetic=True)
    surveys = eb.bounds(cross_sections(4000), cross_sections=True, name="Surveys")
    table = eb.compare(results["Base"], grouped, surveys)
    assert ["synthetic" in name for name in table.tidy()["column"]] == [True, True, True, False]
    assert str(table).count("Bounds, 95% interval") == 3
    assert len(table.plot().axes[0].get_yticks()) == 4


@pytest.mark.slow
def test_the_command_writes_what_python_does(results, tmp_path, capsys):
    files = [tmp_path / f"{place}.json" for place in range(len(results))]
    for file, result in zip(files, results.values(), strict=True):
        result.save(file)
    outputs = [tmp_path / f"out.{form}" for form in ("tex", "md", "html", "csv", "dta", "pdf")]
    run(*files, "--names", *results, "--output", *outputs)
    assert capsys.readouterr().out == f"{eb.compare(results)}\n"
    for output in outputs[:4]:
        eb.compare(results).save(again := output.with_stem("again"))
        assert output.read_text("utf-8") == again.read_text("utf-8")
        assert "synthetic" in output.read_text("utf-8")
    assert ODD not in "".join(output.read_text("utf-8") for output in outputs[:3])
    assert len(pd.read_stata(outputs[4])) == 4
    if HAS_LATEX:
        assert faults({"table": outputs[0].read_text("utf-8")}) == []
    for words in (["--names", "one"], ["--output", tmp_path / "new.tex", files[0]]):
        with pytest.raises(eb.InputError):
            run(*files, *words)
    assert not (tmp_path / "new.tex").exists() and eb.load(files[0])


def test_what_cannot_be_compared_is_refused(rows, results, tmp_path):
    base = results["Base"]
    base.save(edited := tmp_path / "edited.json")
    edited.write_text(json.dumps(json.loads(edited.read_bytes()) | {"name": None}))
    cases = {
        "edited.json was changed": [base, edited],
        "two or more": [base],
        "levels differ": [base, eb.bounds(rows, level=0.9)],
        "result 2 is a DataFrame": [base, base.tidy()],
        "absent.json": [base, tmp_path / "absent.json"],
    }
    for message, given in cases.items():
        with pytest.raises(eb.InputError, match=message):
            eb.compare(given)
    with pytest.raises(eb.InputError, match="table or a figure"):
        eb.compare(results).save(tmp_path / "table.json")


def test_a_comparison_never_replaces_a_result_s_survey(rows, results, tmp_path):
    rows.to_csv(survey := tmp_path / "survey.csv")
    with pytest.raises(eb.InputError, match="overwrite"):
        eb.compare(results["Base"], eb.bounds(survey)).save(survey)

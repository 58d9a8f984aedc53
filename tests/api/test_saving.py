"""No output takes the place of someone's data."""

import sys

import pytest

import eulerbounds as eb
from eulerbounds.cli import main
from eulerbounds.errors import InputError
from eulerbounds.surveys.assembly.paths import paths_of
from household_files import by_wave
from synthetic import synthetic_panel

ROWS = synthetic_panel(households=200).eval("year = year + 9")


@pytest.fixture(scope="module")
def result():
    return eb.bounds(ROWS, synthetic=True)


def command(monkeypatch, *words):
    monkeypatch.setattr(sys, "argv", ["eulerbounds", *map(str, words)])
    main()


def test_a_forgotten_name_loses_no_survey_file(tmp_path, monkeypatch):
    files = by_wave(tmp_path, ROWS, "hh_{year}.csv")
    before = files[0].read_bytes()
    with pytest.raises(SystemExit, match=r"hh_2009\.csv"):
        command(monkeypatch, "bounds", "--output", *files)
    assert files[0].read_bytes() == before


@pytest.mark.parametrize("name", ["data.csv", "data.dta", "data.json", "data.txt", "data", "a.do"])
def test_only_our_own_output_is_replaced(result, tmp_path, name):
    (path := tmp_path / name).write_text("household,measure,group,estimate\n1,food,a,2\n")
    with pytest.raises(InputError):
        result.save(path)
    assert path.read_text().startswith("household")
    path.unlink()
    result.save(path)
    result.save(path)
    path.chmod(0o444)
    with pytest.raises(InputError):
        result.save(path)


def test_a_link_is_written_through(result, tmp_path):
    result.save(target := tmp_path / "paper/table.tex")
    target.write_text("old")
    (link := tmp_path / "table.tex").symlink_to(target)
    result.save(link)
    assert link.is_symlink() and "tabular" in target.read_text()


def test_a_pattern_passes_over_our_outputs(tmp_path, monkeypatch):
    files = by_wave(tmp_path, ROWS, "hh_{year}.csv")
    output = tmp_path / "hh_result.csv"
    command(monkeypatch, "bounds", tmp_path / "hh_*.csv", "--output", output)
    first = output.read_bytes()
    assert paths_of(tmp_path / "hh_*") == files
    command(monkeypatch, "bounds", *files, output, "--output", output)
    assert output.read_bytes() == first


def test_a_wrong_type_is_an_input_error(result):
    for call in (result.save, eb.load, lambda given: eb.bounds(ROWS, layout=given)):
        for given in (None, 3, ["a"]):
            with pytest.raises(InputError):
                call(given)

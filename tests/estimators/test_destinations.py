"""Where a result may be written, in which format, and what is said on the way."""

import pickle
import re
import sys
from pathlib import Path

import matplotlib
import pytest

import eulerbounds as eb
from eulerbounds import cli
from eulerbounds.exhibits import fonts
from eulerbounds.presentation import exports
from synthetic import grouped_panel

ROWS = grouped_panel(households=200)


def without_remedies(text):
    """They are spelt as flags or as keywords."""
    return re.sub(r"`.*?`|<code>.*?</code>", "", text)


@pytest.fixture
def command(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    ROWS.to_csv("survey.csv", index=False)
    Path("mine.yaml").write_text("weight: w")

    def run(*flags):
        words = ["eulerbounds", "bounds", "survey.csv", "--layout", "mine.yaml", *flags]
        monkeypatch.setattr(sys, "argv", words)
        cli.main()

    return run


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "cause"),
    [
        *((name, "would overwrite") for name in ("mine.yaml", "survey.csv", "link.csv")),
        *((name, "does not write") for name in ("new.XLSX", "new.csv.gz", "a.docx")),
        ("other.dta", "is not a result from"),
        (".", "is a folder"),
    ],
)
def test_no_input_or_survey_is_written_over(command, name, cause):
    Path("other.dta").write_text("a survey")
    Path("link.csv").symlink_to("survey.csv")
    before = {file: file.read_bytes() for file in Path().iterdir()}
    with pytest.raises(SystemExit, match=f"^error: .*{cause}"):
        command("--format", "csv", "--output", name)
    with pytest.raises(eb.InputError, match=cause):
        pickle.loads(pickle.dumps(eb.bounds("survey.csv", "mine.yaml"))).save(name)
    assert {file: file.read_bytes() for file in Path().iterdir()} == before


@pytest.mark.slow
@pytest.mark.parametrize(
    ("extension", "form"), [("json", "json"), ("TEX", "latex"), ("html", "html")]
)
def test_the_extension_gives_the_format(command, extension, form):
    command("--format", form, "--output", "asked")
    command("--output", f"implied.{extension}")
    eb.bounds("survey.csv", "mine.yaml").save(f"saved.{extension}")
    names = ("asked", f"implied.{extension}", f"saved.{extension}")
    asked, implied, saved = (Path(name).read_text("utf-8") for name in names)
    assert asked == implied
    assert without_remedies(asked) == without_remedies(saved)


@pytest.mark.slow
def test_a_saved_csv_is_the_headline_and_the_command_s_stays_the_paper_s(command):
    command("--output", "implied.csv")
    command("--format", "csv", "--output", "papers")
    command("--table", "headline", "--output", "headline.csv")
    eb.bounds("survey.csv", "mine.yaml").save("saved.csv")
    assert Path("implied.csv").read_text() == Path("papers").read_text()
    assert Path("saved.csv").read_text() == Path("headline.csv").read_text()


@pytest.mark.slow
def test_the_command_writes_a_picture_or_markdown_by_the_extension(command):
    for name, start in (("a.png", b"\x89PNG"), ("a.pdf", b"%PDF"), ("a.md", b"**The effect")):
        command("--output", name)
        assert Path(name).read_bytes().startswith(start)
    with pytest.raises(SystemExit, match="--table cannot go to"):
        command("--table", "cells", "--output", "b.png")


@pytest.mark.slow
def test_any_other_extension_keeps_the_default_and_the_flag_wins(command):
    result = eb.bounds("survey.csv", "mine.yaml", drift=-0.01)
    command("--drift", "-1e-2", "--output", "screen.txt")
    assert Path("screen.txt").read_text() == exports.whole(result, "table", "flag")
    result.save("saved.txt")
    assert str(type(result).load("saved.txt")) == str(result)
    command("--drift=-0.01", "--format", "json", "--output", "named.csv")
    assert eb.load("named.csv").to_dict() == result.to_dict()


@pytest.mark.slow
@pytest.mark.filterwarnings("error:Glyph")
@pytest.mark.parametrize(("label", "boxes"), [("大卒", True), ("⟁", False)])
def test_a_label_takes_a_font_that_has_it_or_gets_one_plain_warning(
    tmp_path, monkeypatch, capsys, label, boxes
):
    stix = f"{matplotlib.get_data_path()}/fonts/ttf/STIXGeneral.ttf"
    monkeypatch.setattr(fonts.font_manager, "findSystemFonts", lambda: [stix])
    fonts._say_once.cache_clear()
    eb.bounds(ROWS.replace({"low": label})).save(tmp_path / "page.html")
    assert capsys.readouterr().err.count("figures show boxes") == boxes


def test_a_policy_and_sums_are_saved_under_a_name_in_text(tmp_path):
    policy = eb.solve(0.5, grid_points=20, quadrature_nodes=3)
    sums = eb.simulate(policy, households=100)
    for made, held in ((policy, "cash"), (sums, "count")):
        made.save(name := str(tmp_path / "saved.npz"))
        assert (getattr(type(made).load(name), held) == getattr(made, held)).all()


@pytest.mark.parametrize(
    ("call", "given", "advice"),
    [
        (eb.simulate, 0.5, "given 0.5, but it needs a solved model"),
        (eb.simulate_panel, "p.npz", "needs a solved model"),
        (eb.estimate, "s.npz", "given 's.npz', but it needs the result of simulate"),
        (eb.estimate, ROWS, "given a DataFrame, .* For a survey, use bounds"),
    ],
)
def test_the_wrong_kind_of_argument_is_named(call, given, advice):
    with pytest.raises(eb.InputError, match=advice):
        call(given)

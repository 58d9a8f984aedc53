"""The table writer, on tables that are hard to fit."""

import re

import pandas as pd
import pytest

from eulerbounds.exhibits.catalogue import exhibits
from eulerbounds.exhibits.latex.text import _COMMANDS, _WIDTHS, escape, width
from eulerbounds.exhibits.table import MISSING, Table
from typeset import HAS_LATEX, faults

needs_latex = pytest.mark.skipif(not HAS_LATEX, reason="needs pdflatex")
LONG = "Households in the North-West of the country whose head has a degree, " * 2
UNBROKEN = "W" * 70 + "_m" * 30


def latex_table(cells, caption, note="", names=1):
    return Table(cells, dict(cells.items()), names, note).latex(caption)


def markdown_table(cells, caption, note, names):
    return Table(cells, dict(cells.items()), names, note).markdown(caption)


def estimates(rows, columns, names=("food", "total")):
    """Every number is different, so that a lost one shows."""
    cells = {"Name": [names[row * len(names) // rows] for row in range(rows)], "Row": range(rows)}
    for column in range(columns):
        cells[f"Estimate number {column}"] = [f"-{row}.{column:03} (0.5)" for row in range(rows)]
    return pd.DataFrame(cells)


HARD = {
    "wide": (estimates(4, 25), "Wide", "A note.", 2),
    "long": (estimates(3000, 2), "Long", "Synthetic.", 2),
    "both": (estimates(90, 14, (LONG, UNBROKEN)), UNBROKEN, LONG * 8, 2),
    "names": (pd.DataFrame({LONG + c: [UNBROKEN + c, LONG] for c in "abcdefg"}), LONG, UNBROKEN, 7),
    "note": (estimates(50, 2), "Note", LONG * 150, 2),
    "huge": (pd.DataFrame({UNBROKEN: ["a"], "Number": [f"{1e200:.3f}"]}), "Huge", "", 1),
    "no rows": (estimates(0, 30), "Empty", "", 2),
    "symbols": (
        pd.DataFrame({"Text": [*_COMMANDS, "[a]", "*", "é ñ ø"]}),
        "".join(_COMMANDS),
        "",
        1,
    ),
}


@pytest.mark.slow
@needs_latex
def test_hard_tables_fit():
    assert faults({name: latex_table(*table) for name, table in HARD.items()}) == []


@needs_latex
def test_the_check_fails_on_a_table_that_is_too_wide_or_too_tall_or_needs_a_package():
    def table(body):
        return r"\begin{table}\begin{tabular}{@{}l@{}}" + body + r"\end{tabular}\end{table}"

    tables = {
        "fits": table(r"\rule{452pt}{600pt}"),
        "wide": table(r"\rule{454pt}{1pt}"),
        "tall": table(r"\rule{1pt}{660pt}"),
        "package": table(r"\arraybackslash"),
    }
    assert {fault.partition(":")[0] for fault in faults(tables)} == {"wide", "tall", "package"}


@needs_latex
def test_no_character_is_wider_than_the_writer_takes_it_to_be():
    boxes = {
        str(ord(char)): rf"{{\footnotesize\hbox to {width(char):.3f}pt{{{escape(char)}\hfil}}}}"
        for char in {*_WIDTHS, *_COMMANDS, *map(chr, range(33, 127))}
    }
    assert faults({"all": r"\hfuzz=0pt" + "\n".join(boxes.values())}) == []


def test_the_tables_of_every_target_are_compiled_by_a_pipeline_test(project):
    tests = "".join(file.read_text() for file in (project / "tests/pipeline").glob("test_*.py"))
    checked = re.findall(r'"(\w+)"', "".join(re.findall(r"assert_tables_fit\(.*", tests)))
    assert set(checked) == {exhibit.target for exhibit in exhibits().values()}


@pytest.mark.parametrize("name", ["wide", "long", "both"])
def test_a_split_table_keeps_every_number_once_and_its_note_on_every_page(name):
    cells, *_ = HARD[name]
    text = latex_table(cells, "Title", "Synthetic.", 2)
    numbers = [entry.split()[0][1:] for entry in cells.iloc[:, 2:].to_numpy().ravel()]
    assert sorted(re.findall(r"\$-\$(\d+\.\d+)", text)) == sorted(numbers)
    assert text.count("(0.5)") == len(numbers)
    assert text.count(r"\caption") == 1
    assert text.count("Synthetic.") == text.count("Title") == text.count(r"\begin{table}")


def test_a_continued_table_says_again_what_a_blank_name_stands_for():
    cells = estimates(80, 1).assign(Name=["food"] + [""] * 79)
    assert latex_table(cells, "Title", "", 2).count("food") == 2


def test_signs_and_quotes_are_true_and_names_stay_text():
    cells = pd.DataFrame({"Name": ["20-59", "-1", '"a" --b'], "Interval": ["[-inf, -0.5]"] * 3})
    text = latex_table(cells, "The paper's", "Column 'cash': -9 is \"none\". Set `split_age`.")
    assert r"20-59 & {[}$-$$\infty$, $-$0.5{]}" in text
    assert "\n-1 & " in text
    assert "``a'' -{}-b" in text
    assert r"Column {`}cash': $-$9 is ``none''. Set \texttt{split\_age}." in text


def test_columns_that_are_empty_in_every_row_are_dropped():
    cells = pd.DataFrame({"Name": "a", "Flags": "", "Ours": ["1", MISSING], "Gap": MISSING})
    page = Table(cells, dict(cells.items()), 2).html()
    for text in (latex_table(cells, "", "", 2), markdown_table(cells, "", "", 2), page):
        assert [heading for heading in cells if heading in text] == ["Name", "Ours"]
    assert "|:--|--:|" in markdown_table(cells, "", "", 2)

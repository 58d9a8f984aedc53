"""Tables as CSV, LaTeX and Markdown, in which users' text stays text."""

import re
import unicodedata
from collections.abc import Iterable, Sequence
from pathlib import Path

import pandas as pd

from eulerbounds.files import damaged, write_text

# Columns that hold names chosen by users, which may look like numbers or like "NA".
NAME_COLUMNS = (
    "panel",
    "measure",
    "group",
    "scenario",
    "variant",
    "specification",
    "design",
    "reform",
)

LATEX_PAGE_ROWS, LATEX_LINE = 50, 45  # beyond these, a table breaks and a cell wraps

_FORMULA_START = r"'*[=+\-@\t\r]"
_LATEX = {
    **{char: "\\" + char for char in "&%$#_{}"},
    "\\": r"\textbackslash{}",
    "~": r"\textasciitilde{}",
    "^": r"\textasciicircum{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "|": r"\textbar{}",
    # After a row's \\, a bracket or star would be read as its argument.
    "[": "{[}",
    "]": "{]}",
    "*": "{*}",
    "\n": " ",
    "−": "$-$",
    "≤": r"$\leq$",
    "≥": r"$\geq$",
    "∞": r"$\infty$",
    "×": r"$\times$",
    "²": "$^2$",
    "℘": r"$\wp$",
    "ϰ": r"$\varkappa$",
    "Δ": r"$\Delta$",
    **{letter: f"$\\{unicodedata.name(letter).split()[-1].lower()}$" for letter in "αβγηθκλμνρσ"},
    "ε": r"$\varepsilon$",
    "φ": r"$\varphi$",
    **{low: f"$_{digit}$" for digit, low in enumerate("₀₁₂₃₄₅")},
}


def csv_text(table: pd.DataFrame) -> str:
    """CSV in which text that a spreadsheet would run as a formula follows an apostrophe."""

    def guard(cell: object) -> object:
        return f"'{cell}" if isinstance(cell, str) and re.match(_FORMULA_START, cell) else cell

    text = {name: table[name].map(guard) for name in table if table[name].dtype.kind == "O"}
    return table.assign(**text).to_csv(index=False, lineterminator="\n")


def save_csv(path: Path, table: pd.DataFrame) -> None:
    write_text(path, csv_text(table))


def load_csv(path: Path) -> pd.DataFrame:
    """Read back what `save_csv` wrote."""
    if not path.read_bytes().endswith(b"\n"):
        raise damaged(path)
    table = pd.read_csv(
        path,
        dtype=dict.fromkeys(NAME_COLUMNS, str),
        keep_default_na=False,
        na_values=[""],
    )
    for name in table.columns.intersection(NAME_COLUMNS):
        table[name] = table[name].str.replace(f"^'({_FORMULA_START})", r"\1", regex=True)
    return table


def latex_escape(text: str) -> str:
    return "".join(_LATEX.get(char, char) for char in text)


def markdown_escape(text: str) -> str:
    return re.sub(r"([\\`*_\[\]<>|&$~#])", r"\\\1", text).replace("\n", " ")


def latex_table(cells: pd.DataFrame, caption: str, note: str = "", text_columns: int = 1) -> str:
    """Needs the booktabs, amssymb and longtable packages. `cells` holds formatted text."""

    def row(values: Iterable[object]) -> str:
        return " & ".join(latex_escape(str(value)) for value in values) + r" \\"

    longest = [max(map(len, map(str, cells[name])), default=0) for name in cells][:text_columns]
    alignment = "".join(r"p{0.38\linewidth}" if size > LATEX_LINE else "l" for size in longest)
    alignment += "r" * (cells.shape[1] - text_columns)
    head = [r"\toprule", row(cells.columns), r"\midrule"]
    body = [*map(row, cells.itertuples(index=False)), r"\bottomrule"]
    small, title = (
        r"\footnotesize\setlength{\tabcolsep}{3pt}",
        rf"\caption{{{latex_escape(caption)}}}",
    )
    notes = [rf"\par\smallskip\noindent\parbox{{\linewidth}}{{{latex_escape(note)}}}"] * bool(note)
    if len(cells) > LATEX_PAGE_ROWS:
        opening = ["{" + small, rf"\begin{{longtable}}{{{alignment}}}", title + r" \\"]
        lines = [*opening, *head, r"\endfirsthead", *head, r"\endhead", *body]
        lines += [r"\end{longtable}", *notes, "}"]
    else:
        opening = [r"\begin{table}[htbp]", r"\centering" + small, title]
        lines = [*opening, rf"\begin{{tabular}}{{{alignment}}}", *head, *body]
        lines += [r"\end{tabular}", *notes, r"\end{table}"]
    return "\n".join(lines) + "\n"


def markdown_table(cells: pd.DataFrame, caption: str, note: str = "", text_columns: int = 1) -> str:
    def row(values: Sequence[object]) -> str:
        return "| " + " | ".join(markdown_escape(str(value)) for value in values) + " |"

    rule = "|" + ":--|" * text_columns + "--:|" * (cells.shape[1] - text_columns)
    body = [row(list(cells.columns)), rule, *map(row, cells.itertuples(index=False))]
    parts = [f"**{markdown_escape(caption)}**", "\n".join(body), markdown_escape(note)]
    return "\n\n".join(filter(None, parts)) + "\n"

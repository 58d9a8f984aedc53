"""A table's LaTeX. A long one continues in further floats, so that it needs no longtable."""

from collections.abc import Iterable, Iterator
from itertools import pairwise, zip_longest
from typing import NamedTuple

from eulerbounds.exhibits.latex.layout import (
    TEXT_WIDTH,
    Column,
    Fitted,
    Panel,
    fitted,
    section_starts,
)
from eulerbounds.exhibits.latex.text import breakable, escape, lines, prose

# In lines of the table's type. Letter paper is shorter than A4, and has room for 59.
PAGE_LINES = 56
RULES, SPACE = 2.0, 0.5  # what a tabular's rules take, and \addlinespace
CAPTION_SIZE = 1.25  # a caption's type, over the table's
NOTE_LINES = 25  # a longer note is set in parts, which may go on different pages
FLOATS_IN_A_ROW = 12  # LaTeX can hold back only so many


class Block(NamedTuple):
    source: list[str]
    height: float


def table_source(columns: list[Column], name_columns: int, caption: str, note: str) -> str:
    layout = fitted(columns, name_columns)
    titles = (
        rf"\caption{{{prose(caption)}}}",
        rf"\tablename~\thetable, continued: {prose(caption)}\par",
    )
    title_lines = len(lines(f"Table 100, continued: {caption}", TEXT_WIDTH / CAPTION_SIZE))
    # Every page has the note, which may say that the data are synthetic. A very long one follows.
    notes = list(_notes(note))
    foot, after = (notes, []) if len(notes) == 1 else ([], notes)
    room = PAGE_LINES - CAPTION_SIZE * title_lines - _height(foot)
    blocks = [
        block
        for panel in layout.panels
        for block in _tabulars(panel, layout.sections, name_columns, room)
    ]
    pages: list[list[Block]] = [[]]
    for block in blocks + after:
        if pages[-1] and _height([*pages[-1], block]) > room:
            pages.append([])
        pages[-1].append(block)
    source = []
    for index, page in enumerate(pages):
        source += [r"\clearpage"] * (index % FLOATS_IN_A_ROW == FLOATS_IN_A_ROW - 1)
        source += [r"\begin{table}[htbp]", r"\centering", titles[index > 0], r"\footnotesize"]
        source += [*_joined(page + foot).source, r"\end{table}"]
    return "\n".join(source) + "\n"


def _notes(note: str) -> Iterator[Block]:
    # Code is set in a wider type than is measured.
    found = lines(note, 0.95 * TEXT_WIDTH) if note else []
    for start in range(0, len(found), NOTE_LINES):
        part = found[start : start + NOTE_LINES]
        text = prose(note if part == found else " ".join(part))
        yield Block([rf"\par\smallskip\parbox{{\linewidth}}{{{text}}}"], len(part) + SPACE)


def _tabulars(
    panel: Panel, sections: Column | None, name_columns: int, room: float
) -> Iterator[Block]:
    """As many as the rows need. Each says again what its first row is."""
    head, first = _head(panel), panel.columns[0].column
    starts = section_starts(sections or first) if name_columns else []
    count, names = len(first.entries), name_columns - bool(sections)
    has_paragraphs = sum(one.wraps for one in panel.columns) > 1

    def block(row: int, opens: bool) -> Block:
        spaced = not opens and (row in starts or has_paragraphs)
        parts = [Block([r"\addlinespace"], SPACE)] * spaced
        if sections and (opens or row in starts):
            parts.append(_section(panel, f"{sections.heading}: {_in_force(sections, row)}"))
        return _joined([*parts, _row(panel, row, names * opens)])

    rows = [block(row, opens=row == 0) for row in range(count)]
    room -= head.height + RULES
    ends = dict(pairwise([*starts, count]))
    bodies = [rows[:1]]
    for row in range(1, count):
        # A section that would not fit starts the next page, if this one is mostly full.
        height = _height(bodies[-1])
        coming = rows[row : ends.get(row, row + 1) if height > 0.7 * room else row + 1]
        if height + _height(coming) > room:
            bodies.append([block(row, opens=True)])
        else:
            bodies[-1].append(rows[row])
    opening = [
        rf"\par\medskip\setlength{{\tabcolsep}}{{{panel.gap / 2:g}pt}}",
        rf"\begin{{tabular}}{{@{{}}{''.join(map(_alignment, panel.columns))}@{{}}}}",
        r"\toprule",
    ]
    for body in bodies:
        closing = Block([r"\bottomrule", r"\end{tabular}"], RULES)
        yield _joined([Block(opening, 0), head, Block([r"\midrule"], 0), *body, closing])


def _alignment(one: Fitted) -> str:
    return _paragraph(one.width) if one.wraps else "l" if one.column.is_text else "r"


def _paragraph(points: float) -> str:
    return rf"p{{{points / TEXT_WIDTH:.4f}\linewidth}}"


def _head(panel: Panel) -> Block:
    """Every heading ends on the last line."""
    upwards = zip_longest(*(one.heading[::-1] for one in panel.columns), fillvalue="")
    source = [_line(map(escape, parts)) for parts in upwards][::-1]
    return Block(source, len(source))


def _section(panel: Panel, name: str) -> Block:
    # Italics are a little wider than what is measured.
    parts = lines(name, 0.9 * max(panel.width, TEXT_WIDTH / 2))
    span = rf"\multicolumn{{{len(panel.columns)}}}{{@{{}}l@{{}}}}"
    return Block([_line([rf"{span}{{\textit{{{escape(part)}}}}}"]) for part in parts], len(parts))


def _row(panel: Panel, row: int, names_again: int) -> Block:
    entries, tallest = [], 1
    is_stacked = any(len(one.column.parts(row)) > 1 for one in panel.columns)
    for index, (column, _, room, _) in enumerate(panel.columns):
        parts = column.parts(row)
        # A blank name repeats the one above, but only while those before it are blank too.
        if index < names_again and not any(
            one.column.entries[row] for one in panel.columns[:index]
        ):
            parts = [_in_force(column, row)]
        wrapped = [line for part in parts for line in lines(part, room)]
        # Beside a paragraph, a standard error would be pushed down from its estimate.
        if is_stacked or len(wrapped) == 1:
            entries.append(list(map(escape, wrapped)))
        else:
            entries.append([rf"\raggedright {breakable(parts[0], room)}"])
            tallest = max(tallest, len(wrapped))
    source = [_line(parts) for parts in zip_longest(*entries, fillvalue="")]
    return Block(source, max(tallest, len(source)))


def _line(entries: Iterable[str]) -> str:
    *others, last = entries
    # \raggedright takes over \\.
    end = r"\tabularnewline" if last.startswith(r"\raggedright") else r"\\"
    return f"{' & '.join([*others, last])} {end}"


def _in_force(column: Column, row: int) -> str:
    return next(filter(None, column.entries[row::-1]), "")


def _joined(blocks: list[Block]) -> Block:
    source = [line for block in blocks for line in block.source]
    return Block(source, _height(blocks))


def _height(blocks: list[Block]) -> float:
    return sum(block.height for block in blocks)

"""Named columns of one file, for inputs that need no layout: prices, diaries, tables by age."""

from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

import pandas as pd

from eulerbounds.notices import Notice
from eulerbounds.surveys.formats import labelled
from eulerbounds.surveys.formats.header import IN_A_LAYOUT, Request
from eulerbounds.surveys.formats.mark import is_marked, may_be_the_mark
from eulerbounds.surveys.formats.options import FileFormat
from eulerbounds.surveys.formats.readers import read_table, take_table
from eulerbounds.surveys.values.cells import SurveyCells


class PlainTable(NamedTuple):
    rows: pd.DataFrame
    notices: list[Notice]
    is_marked: bool  # Whether it says of itself that it is synthetic.


def source_name(data: Path | pd.DataFrame) -> str:
    return "the DataFrame" if isinstance(data, pd.DataFrame) else str(data)


def read_columns(
    data: Path | pd.DataFrame,
    numeric: Sequence[str] = (),
    text: Sequence[str] = (),
    optional: Sequence[str] = (),
    words: Sequence[str] = (),
    remedy: str = IN_A_LAYOUT,
) -> PlainTable:
    """Columns as floats and as categories of text, missing where a cell is. Empty rows go.

    The `optional` ones are numeric. `words` are text in which a label stands in for its code.
    """
    required = [*numeric, *text, *words]
    request = Request(source_name(data), required, optional, remedy=remedy, aside=may_be_the_mark)
    read = take_table if isinstance(data, pd.DataFrame) else read_table
    cells = SurveyCells.of(read(data, request, FileFormat()), request)
    columns = {name: cells.read(name) for name in (*numeric, *optional) if name in cells}
    names = {name: cells.columns[name][0].names for name in text}
    names |= {name: cells.names(name, labelled.names) for name in words}
    rows = pd.DataFrame(columns | names).dropna(how="all").reset_index(drop=True)
    file = Path(request.source).name
    notices = [notice.with_values(file=file) for notice in cells.table.notices]
    return PlainTable(rows, notices, is_marked(cells.table))

"""Excel workbooks: the sheet with the data, and formulas that have no value."""

import re
import warnings
import zipfile
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import pandas as pd

from eulerbounds.errors import InputError
from eulerbounds.surveys.formats.archives import check_unpacked, member_blocks
from eulerbounds.surveys.formats.header import HEADER_SEARCH_ROWS, Request, header_names
from eulerbounds.surveys.formats.options import FileFormat
from eulerbounds.surveys.formats.table import Table, pick


def read_excel(path: Path, request: Request, file_format: FileFormat) -> Table:
    has_formulas = _has_formulas(path, request.source)
    # openpyxl warns about styles and extensions, which have no bearing on the values.
    with warnings.catch_warnings(action="ignore"), pd.ExcelFile(path) as book:
        tops = {
            str(sheet): _cells(book, sheet, HEADER_SEARCH_ROWS).to_numpy().tolist()
            for sheet in book.sheet_names
        }
        sheet = request.choose(tops, file_format.sheet, "sheet")
        if not (top := tops[sheet]):
            raise InputError(f"{request.source}: sheet '{sheet}' is empty. Export the data again.")
        place = request.header_row(top)
        positions = request.positions(top[place])
        frame = pick(_cells(book, sheet).iloc[place + 1 :], positions, first_row=place + 2)
        if has_formulas:
            _require_stored_values(path, sheet, positions, place + 2, request.source)
    return Table(request.source, frame, dict.fromkeys(header_names(top[place]), ""))


def _cells(book: pd.ExcelFile, sheet: str | int, rows: int | None = None) -> pd.DataFrame:
    return book.parse(sheet, header=None, dtype=object, na_filter=False, nrows=rows)


def _has_formulas(path: Path, source: str) -> bool:
    """A quick look, which spares most workbooks a second reading."""
    if not zipfile.is_zipfile(path):
        return False
    with zipfile.ZipFile(path) as archive:
        members = archive.infolist()
    check_unpacked(source, sum(member.file_size for member in members))
    sheets = (member for member in members if "worksheets/" in member.filename)
    blocks = (block for sheet in sheets for block in member_blocks(path, sheet))
    return any(re.search(rb"<(\w+:)?f[ >]", block) for block in blocks)


def _require_stored_values(
    path: Path, sheet: str, positions: dict[str, int], first_row: int, source: str
) -> None:
    """A program that writes a formula stores no result with it, or else 0 with every one."""
    results: dict[str, list[tuple[int, object]]] = {name: [] for name in positions}
    for formulas, values in zip(_rows(path, sheet, False), _rows(path, sheet, True), strict=True):
        for name, place in positions.items():
            if place < len(formulas) and formulas[place].data_type == "f":
                cell = values[place]
                # A result of "" has the type of text.
                results[name].append(
                    (formulas[place].row, "" if cell.data_type == "str" else cell.value)
                )
    for name, found in results.items():
        found = [(row, value) for row, value in found if row >= first_row]
        zeros = found and all(value == 0 for _, value in found) and _is_unopened(path)
        if rows := [row for row, value in found if value is None or zeros]:
            raise InputError(
                f"{source}, row {rows[0]}, column '{name}' ({len(rows):,} such rows): a formula "
                "has no stored value. Open the workbook in Excel or LibreOffice, recalculate it, "
                "and save it."
            )


def _is_unopened(path: Path) -> bool:
    """Writers that compute nothing ask the spreadsheet to, which then clears the request."""
    with zipfile.ZipFile(path) as archive:
        return b'fullCalcOnLoad="1"' in archive.read("xl/workbook.xml")


def _rows(path: Path, sheet: str, computed: bool) -> Iterator[Any]:
    import openpyxl

    with path.open("rb") as stream:
        cells = openpyxl.load_workbook(stream, read_only=True, data_only=computed)[sheet]
        cells.reset_dimensions()
        yield from cells.rows

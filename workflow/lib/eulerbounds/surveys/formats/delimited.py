"""Reads CSV and its relatives as text, whatever the separator, preamble and encoding."""

import codecs
import csv
import io
import re
from dataclasses import dataclass
from itertools import islice
from pathlib import Path

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.csv

from eulerbounds.errors import InputError
from eulerbounds.surveys.formats.header import HEADER_SEARCH_ROWS, Request, check_size

_SEPARATORS = (",", ";", "\t", "|", " ")
_HEAD_BYTES = 1 << 21
_BYTE_ORDER_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8",
}


@dataclass(frozen=True)
class _Shape:
    separator: str
    names: list[str]
    header_line: int


def read_delimited(path: Path, request: Request, encoding: str | None) -> pd.DataFrame:
    with pa.input_stream(path) as stream:
        head = stream.read(_HEAD_BYTES)
    encoding = _marked_encoding(head) or encoding or "utf-8"
    shape = _find_shape(head, encoding, request)
    positions = request.positions(shape.names)
    line_ends = _count_lines(path)
    table, lines, last_line = _read_bytes(path, shape, encoding, sorted(set(positions.values())))
    notes: list[str] = []
    # In UTF-16 and UTF-32, the byte of a line end is also part of other characters.
    if line_ends > last_line and not encoding.startswith(("utf-16", "utf-32")):
        notes.append(
            f"{path}: quoted values run over line ends ({line_ends - last_line:,} in all). "
            "If they should not, a quotation mark is unclosed and rows are lost."
        )
    columns = {
        name: _as_text(table[str(place)], f"{path}, column '{name}'", notes)
        for name, place in positions.items()
    }
    frame = pa.table(columns).to_pandas(types_mapper=pd.ArrowDtype).set_axis(lines)
    frame.attrs.update(warnings=notes, usual_decimal="." if shape.separator == "," else None)
    return frame


def _marked_encoding(head: bytes) -> str | None:
    for mark, encoding in _BYTE_ORDER_MARKS.items():
        if head.startswith(mark):
            return encoding
    # Without a mark, UTF-16 still shows in the zero half of each ASCII character.
    for start, encoding in ((1, "utf-16-le"), (0, "utf-16-be")):
        halves = head[start:400:2]
        if halves.count(0) > 0.7 * len(halves) and not head[1 - start : 400 : 2].count(0):
            return encoding
    return None


def _find_shape(head: bytes, encoding: str, request: Request) -> _Shape:
    text = _lenient(head) if encoding == "utf-8" else head.decode(encoding, errors="replace")
    text = text.removeprefix("\ufeff")
    if "\0\0" in text[:200] or text.startswith(("PK\x03\x04", "<stata_dta>", "PAR1", "$FL2")):
        raise InputError(f"{request.source} is not a text file. Give it its proper extension.")
    shapes = [_shape_with(separator, text, request) for separator in _SEPARATORS]
    if not text.strip() or not any(shape.names for shape in shapes):
        raise InputError(f"{request.source} holds no table. Export the data again.")
    # Spaces also separate the words of a title, so they win only by finding more columns.
    best = max(shapes[:-1], key=lambda shape: request.score(shape.names))
    by_spaces = request.score(shapes[-1].names)[0] > max(request.score(best.names)[0], 1)
    return shapes[-1] if by_spaces else best


def _shape_with(separator: str, text: str, request: Request) -> _Shape:
    reader = csv.reader(io.StringIO(text, newline=""), delimiter=separator)
    try:
        records = [(row, reader.line_num) for row in islice(reader, HEADER_SEARCH_ROWS)]
    except csv.Error:
        records = []
    if not records:
        return _Shape(separator, [], 0)
    place = request.header_row([row for row, _ in records])
    names, line = records[place]
    below = [row for row, _ in records[place + 1 :] if row]
    # Some programs end every line but the header with a separator.
    padded = below and all(len(row) == len(names) + 1 and not row[-1].strip() for row in below)
    return _Shape(separator, [*names, ""] if padded else names, line)


def _count_lines(path: Path) -> int:
    """Counting is far quicker than parsing, so a file past the limit is refused here."""
    lines = 0
    with pa.input_stream(path) as stream:
        while block := stream.read(1 << 24):
            lines += block.count(b"\n") or block.count(b"\r")
            check_size(str(path), lines - HEADER_SEARCH_ROWS)
    return lines


def _read_bytes(
    path: Path, shape: _Shape, encoding: str, places: list[int]
) -> tuple[pa.Table, np.ndarray, int]:
    """The chosen columns, undecoded; the number of each row; and that of the last line read."""
    skipped: list[int] = []
    ragged: list[pyarrow.csv.InvalidRow] = []

    def judge(row: pyarrow.csv.InvalidRow) -> str:
        if re.match(r"[\s,;|\x1a]*$|#\D|```", row.text):
            skipped.append(row.number)
            return "skip"
        ragged.append(row)
        return "error"

    try:
        table = pyarrow.csv.read_csv(
            path,
            pyarrow.csv.ReadOptions(
                use_threads=False,
                block_size=1 << 23,
                skip_rows=shape.header_line,
                column_names=[str(place) for place in range(len(shape.names))],
                encoding=encoding,
            ),
            pyarrow.csv.ParseOptions(
                delimiter=shape.separator,
                newlines_in_values=True,
                ignore_empty_lines=False,
                invalid_row_handler=judge,
            ),
            pyarrow.csv.ConvertOptions(
                include_columns=[str(place) for place in places],
                column_types={str(place): pa.binary() for place in places},
            ),
        )
    except UnicodeError:
        raise InputError(f"{path} is not {encoding} text. Set the right encoding.") from None
    except pa.ArrowInvalid as error:
        raise _unparsable(path, ragged, error) from None
    first = shape.header_line + 1
    last = shape.header_line + len(table) + len(skipped)
    return table, np.delete(np.arange(first, last + 1), np.array(skipped, dtype=int) - first), last


def _unparsable(path: Path, ragged: list[pyarrow.csv.InvalidRow], error: Exception) -> InputError:
    if ragged:
        row = ragged[0]
        return InputError(
            f"{path}, row {row.number}: {row.actual_columns} fields where the header has "
            f"{row.expected_columns}: {row.text[:80]!r}. Put values that hold the separator in "
            "quotes, delete notes, and check that the file is not cut short."
        )
    if "Empty CSV" in str(error) or "Could not skip" in str(error):
        return InputError(f"{path} has a header but no rows. Export the data again.")
    return InputError(f"{path} is not a readable table ({error}). Export the data again.")


def _as_text(column: pa.ChunkedArray, place: str, notes: list[str]) -> pa.ChunkedArray:
    try:
        return column.cast(pa.string())
    except pa.ArrowInvalid:
        distinct = pc.unique(column)
    values = distinct.to_pylist()
    legacy = [value for value in values if value.decode(errors="ignore").encode() != value]
    # Western words have an accent here and there. Runs of such bytes are another script.
    if any(re.search(rb"[\x80-\xff]{3}|^[^A-Za-z0-9]*$", value) for value in legacy):
        raise _unknown_code_page(place, legacy)
    notes.append(
        f"{place} is not UTF-8, and was read as Western European (cp1252). "
        f"If '{_lenient(legacy[0])}' looks wrong, set the encoding."
    )
    decoded = pa.array([_lenient(value) for value in values])
    return pc.take(decoded, pc.index_in(column, distinct))


def _unknown_code_page(place: str, values: list[bytes]) -> InputError:
    import charset_normalizer

    guess = charset_normalizer.from_bytes(b" ".join(values[:1000])).best()
    hint = f" (perhaps {guess.encoding})" if guess else ""
    return InputError(
        f"{place}: {values[0]!r} is not UTF-8, and the file does not say what it is{hint}. "
        "Set the encoding, such as cp1251, gbk or cp932, or save the file as UTF-8."
    )


def _lenient(raw: bytes) -> str:
    """UTF-8, with any other byte taken as Windows' Western code page."""

    def western(stray: re.Match[str]) -> str:
        return bytes([ord(stray[0]) - 0xDC00]).decode("cp1252", errors="replace")

    return re.sub("[\udc80-\udcff]", western, raw.decode(errors="surrogateescape"))

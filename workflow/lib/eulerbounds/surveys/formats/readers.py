"""The one place that reads users' data files."""

import warnings
from collections.abc import Callable, Sequence
from pathlib import Path

import pandas as pd

from eulerbounds.errors import InputError, did_you_mean
from eulerbounds.files import require_file
from eulerbounds.surveys.formats.cells import Cells
from eulerbounds.surveys.formats.delimited import read_delimited
from eulerbounds.surveys.formats.header import HEADER_SEARCH_ROWS, Request, check_size
from eulerbounds.surveys.formats.options import FileFormat

_READSTAT = {
    ".dta": "read_dta",
    ".sav": "read_sav",
    ".zsav": "read_sav",
    ".por": "read_por",
    ".sas7bdat": "read_sas7bdat",
    ".xpt": "read_xport",
}


def read_table(
    path: Path,
    required: Sequence[str] = (),
    optional: Sequence[str] = (),
    file_format: FileFormat | None = None,
) -> pd.DataFrame:
    """The named columns as the file stores them, or all columns if none is named.

    The index is each row's number in the file. `Cells` turns the columns into numbers or names,
    using what the reader leaves in `attrs`: value labels, warnings and the usual decimal mark.
    """
    path = Path(path).expanduser()
    require_file(path)
    if not path.stat().st_size:
        raise InputError(f"{path} is empty. Export the data again.")
    reader = _reader_for(path)
    try:
        frame = reader(path, Request(str(path), required, optional), file_format or FileFormat())
    except (InputError, MemoryError, PermissionError):
        raise
    except Exception as error:
        # Each library has its own family of exceptions for a damaged file.
        raise InputError(
            f"{path} could not be read as a {path.suffix} file ({error}). "
            "Check that it is whole and that the extension is right, or export it again."
        ) from error
    return _checked(frame, str(path))


def take_columns(
    frame: pd.DataFrame, source: str, required: Sequence[str], optional: Sequence[str]
) -> pd.DataFrame:
    """What `read_table` gives, from a table that is already in memory."""
    levels = [name for name in frame.index.names if name is not None and name not in frame.columns]
    frame = frame.reset_index(levels) if levels else frame
    positions = Request(source, required, optional).positions(list(frame.columns))
    chosen = _pick(frame, positions)
    chosen.attrs = {}
    return _checked(chosen, source)


def read_columns(
    path: Path,
    numeric: Sequence[str] = (),
    text: Sequence[str] = (),
    file_format: FileFormat | None = None,
) -> pd.DataFrame:
    """Columns as floats and as categories of text, missing where a cell is. Empty rows go."""
    file_format = file_format or FileFormat()
    frame = read_table(path, [*numeric, *text], file_format=file_format)
    cells = Cells(frame, str(path), file_format.decimal)
    columns = {name: cells.numbers(name) for name in numeric}
    names = {name: cells.names(name) for name in text}
    return pd.DataFrame(columns | names).dropna(how="all").reset_index(drop=True)


def _checked(frame: pd.DataFrame, source: str) -> pd.DataFrame:
    check_size(source, len(frame))
    if not len(frame):
        raise InputError(f"{source} has a header but no rows. Export the data again.")
    return frame


def _pick(frame: pd.DataFrame, positions: dict[str, int], first_row: int = 1) -> pd.DataFrame:
    chosen = frame.iloc[:, list(positions.values())].set_axis(list(positions), axis=1)
    return chosen.set_axis(pd.RangeIndex(first_row, first_row + len(frame)))


def _reader_for(path: Path) -> Callable[[Path, Request, FileFormat], pd.DataFrame]:
    suffix = path.suffix.lower()
    if suffix in _READSTAT:
        return _read_statistical
    if suffix in (".parquet", ".pq"):
        return _read_parquet
    if suffix in (".xlsx", ".xlsm", ".xls"):
        return _read_excel
    if suffix in (".csv", ".tsv", ".tab", ".txt", ".dat", ".gz", ""):
        return lambda path, request, form: read_delimited(path, request, form.encoding)
    raise InputError(
        f"{path}: cannot read {suffix} files. Unpack an archive first, or save the data as "
        ".csv, .tsv, .dta, .parquet, .xlsx, .sav, .sas7bdat or .xpt."
    )


def _read_statistical(path: Path, request: Request, file_format: FileFormat) -> pd.DataFrame:
    """Stata, SPSS and SAS. Codes stay numbers, and their labels are kept beside them."""
    import pyreadstat

    read = getattr(pyreadstat, _READSTAT[path.suffix.lower()])
    encoding = {"encoding": file_format.encoding} if file_format.encoding else {}
    _, about = read(str(path), metadataonly=True, **encoding)
    check_size(str(path), about.number_rows)
    positions = request.positions(about.column_names)
    stored = {name: about.column_names[place] for name, place in positions.items()}
    wanted = sorted(set(stored.values()))
    # Stata's yearly dates are plain years, which a conversion would only obscure.
    raw_dates = path.suffix.lower() == ".dta"
    table, about = read(
        str(path), usecols=wanted, disable_datetime_conversion=raw_dates, **encoding
    )
    frame = _pick(table, {name: table.columns.get_loc(own) for name, own in stored.items()})
    labels = about.variable_value_labels
    frame.attrs["labels"] = {name: labels[own] for name, own in stored.items() if own in labels}
    return frame


def _read_parquet(path: Path, request: Request, _: FileFormat) -> pd.DataFrame:
    import pyarrow.parquet

    with pyarrow.parquet.ParquetFile(path) as file:
        check_size(str(path), file.metadata.num_rows)
        header = file.schema_arrow.names
        stored = {name: header[place] for name, place in request.positions(header).items()}
        table = file.read(sorted(set(stored.values())), use_threads=False)
    frame = table.to_pandas(ignore_metadata=True)
    return _pick(frame, {name: frame.columns.get_loc(own) for name, own in stored.items()})


def _read_excel(path: Path, request: Request, file_format: FileFormat) -> pd.DataFrame:
    # openpyxl warns about styles and extensions, which have no bearing on the values.
    with warnings.catch_warnings(action="ignore"), pd.ExcelFile(path) as book:
        sheet = _choose_sheet(book, request, file_format.sheet)
        top = _sheet_cells(book, sheet, HEADER_SEARCH_ROWS).to_numpy().tolist()
        if not top:
            raise InputError(f"{path}: sheet '{sheet}' is empty. Export the data again.")
        place = request.header_row(top)
        positions = request.positions(top[place])
        cells = _sheet_cells(book, sheet)
    return _pick(cells.iloc[place + 1 :], positions, first_row=place + 2)


def _sheet_cells(book: pd.ExcelFile, sheet: str, rows: int | None = None) -> pd.DataFrame:
    return book.parse(sheet, header=None, dtype=object, na_filter=False, nrows=rows)


def _choose_sheet(book: pd.ExcelFile, request: Request, asked: str | None) -> str:
    sheets = [str(name) for name in book.sheet_names]
    if asked is not None:
        if asked not in sheets:
            raise InputError(f"{request.source}: no sheet '{asked}'. {did_you_mean(asked, sheets)}")
        return asked
    scores = {}
    for sheet in sheets:
        top = _sheet_cells(book, sheet, HEADER_SEARCH_ROWS).to_numpy().tolist()
        scores[sheet] = max(map(request.score, top), default=(0, 0, 0))
    complete = [sheet for sheet in sheets if scores[sheet][0] >= len(set(request.required)) > 0]
    if len(complete) > 1:
        raise InputError(
            f"{request.source}: sheets '{complete[0]}' and '{complete[1]}' both have the "
            "columns. Set the sheet to read."
        )
    return max(sheets, key=scores.__getitem__)

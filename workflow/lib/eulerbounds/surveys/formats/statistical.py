"""Stata, SPSS and SAS files. Codes stay numbers, and their labels are kept beside them."""

import re
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np

from eulerbounds.errors import InputError
from eulerbounds.surveys.formats.decoding import decode_columns, from_latin1
from eulerbounds.surveys.formats.header import Request, check_size, header_names
from eulerbounds.surveys.formats.options import FileFormat
from eulerbounds.surveys.formats.table import Clock, Table, pick

READERS = {
    ".dta": "read_dta",
    ".sav": "read_sav",
    ".zsav": "read_sav",
    ".por": "read_por",
    ".sas7bdat": "read_sas7bdat",
    ".xpt": "read_xport",
}
_1960 = "1960-01-01"
_STATA = {"c": "ms", "C": "ms", "d": "D", "w": "52", "m": "12", "q": "4", "h": "2"}
# The date formats that pyreadstat leaves as numbers. SPSS has no others that start so.
_SPSS_DATES = "QYR|MOYR|WKYR|[AEJS]?DATE|YMDHMS"
# SAS's go by their whole names, since users name their own as they like, such as YEARF.
_SAS_SECONDS = (
    r"DATETIME|DATEAMPM|DT(DATE|MONYY|WKDATX|YEAR|YYQC)|([BE]|IS)8601D[TNXZ]|NLDATM[A-Z]*|MDYAMPM"
    r"|EURDFDT"
)
_SAS_DAYS = (
    r"DATE|(DDMMYY|MMDDYY|YYMMDD|MMYY|YYMM|YYQR?)[BCDNPS]?|YYQZ|MONYY|YYMON|YEAR|JULIAN"
    r"|(WEEK|WORD)DAT[EX]|NLDATE[A-Z]*|EURDF(DD|DE|MY|WDX|WKX)|([BE]|IS|ND)8601DA"
)


def read_statistical(path: Path, request: Request, file_format: FileFormat) -> Table:
    import pyreadstat

    suffix, encoding = path.suffix.lower(), file_format.encoding
    # pyreadstat converts only some of Stata's date formats, and its %ty are plain years.
    read = partial(
        getattr(pyreadstat, READERS[suffix]),
        str(path),
        disable_datetime_conversion=suffix == ".dta",
    )
    if suffix == ".por":
        return _table(read, suffix, request)
    if not encoding and _states_its_encoding(path):
        try:
            return _table(read, suffix, request)
        except (UnicodeDecodeError, pyreadstat.ReadstatError):
            pass  # If the file is damaged, the next attempt fails too.
    decode = partial(from_latin1, encoding=encoding)
    table = _table(partial(read, encoding="ISO-8859-1"), suffix, request, decode)
    decode_columns(table, encoding)
    return table


def _states_its_encoding(path: Path) -> bool:
    if path.suffix.lower() != ".dta":
        return path.suffix.lower() != ".xpt"
    with path.open("rb") as stream:
        release = re.search(rb"<release>(\d+)", stream.read(40))
    return release is not None and int(release[1]) >= 118


def _table(read: Any, suffix: str, request: Request, decode: Any = str) -> Table:
    _, about = read(metadataonly=True)
    check_size(request.source, about.number_rows)
    names = header_names(list(map(decode, about.column_names)))
    titles = [decode(about.column_names_to_labels.get(own) or "") for own in about.column_names]
    stored = {name: about.column_names[place] for name, place in request.positions(names).items()}
    read = partial(read, usecols=sorted(stored.values()))
    try:
        cells, about = read()
    except OverflowError:
        # pyreadstat takes SAS's DTDATE, which counts seconds, for days.
        cells, about = read(disable_datetime_conversion=True)
    frame = pick(cells, {name: cells.columns.get_loc(own) for name, own in stored.items()})
    table = Table(request.source, frame, dict(zip(names, titles, strict=True)))
    for name, own in stored.items():
        table.value_labels[name] = about.variable_value_labels.get(own, {})
        if about.readstat_variable_types[own] == "float":
            frame[name] = frame[name].astype(np.float32)
        elif about.readstat_variable_types[own].startswith("int") and frame[name].dtype == object:
            frame[name] = frame[name].astype(float)  # As integers come when one is missing.
        shown_as = about.original_variable_types.get(own) or ""
        if frame[name].dtype.kind in "iuf" and (clock := _clock(shown_as, suffix)):
            table.clocks[name] = clock
        elif shown_as.startswith("%tb") and name == request.year:
            raise InputError(
                f"{request.source}: column '{name}' counts the days of a business calendar, which "
                "is not in the file. Name a column of years or of ordinary dates."
            )
    return table


def _clock(shown_as: str, suffix: str) -> Clock | None:
    if suffix == ".dta":
        kind = re.match(r"%-?(?:t([cCdwmqh])|(d))", shown_as)
        return Clock(_1960, _STATA[kind[1] or kind[2]]) if kind else None
    if suffix in (".sav", ".zsav", ".por"):
        return Clock("1582-10-14", "s") if re.match(_SPSS_DATES, shown_as) else None
    name = shown_as.rstrip("0123456789.")
    if re.fullmatch(_SAS_SECONDS, name):
        return Clock(_1960, "s")
    return Clock(_1960, "D") if re.fullmatch(_SAS_DAYS, name) else None

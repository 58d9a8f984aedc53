"""The one place that reads users' data files."""

import tempfile
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path

import pandas as pd

from eulerbounds.errors import InputError
from eulerbounds.files import require_file
from eulerbounds.surveys.formats import archives
from eulerbounds.surveys.formats.delimited import read_delimited
from eulerbounds.surveys.formats.excel import read_excel
from eulerbounds.surveys.formats.header import Request, check_size, header_names
from eulerbounds.surveys.formats.options import FileFormat
from eulerbounds.surveys.formats.parquet import read_parquet
from eulerbounds.surveys.formats.r_data import read_r
from eulerbounds.surveys.formats.statistical import READERS, read_statistical
from eulerbounds.surveys.formats.table import Table, pick

Reader = Callable[[Path, Request, FileFormat], Table]


# Each extension's reader, and the settings that it takes.
_FORMATS: dict[str, tuple[Reader, tuple[str, ...]]] = {
    **dict.fromkeys((".csv", ".tsv", ".tab", ".txt", ".dat", ""), (read_delimited, ("encoding",))),
    **dict.fromkeys(READERS, (read_statistical, ("encoding",))),
    ".por": (read_statistical, ()),
    **dict.fromkeys((".parquet", ".pq"), (read_parquet, ())),
    **dict.fromkeys((".xlsx", ".xlsm", ".xls"), (read_excel, ("sheet",))),
    **dict.fromkeys((".rds", ".rda", ".rdata"), (read_r, ("encoding", "sheet"))),
}

EXTENSIONS = (*_FORMATS, ".zip", *archives.STREAMS)


def read_table(path: Path, request: Request, file_format: FileFormat | None = None) -> Table:
    path, file_format = Path(path).expanduser(), file_format or FileFormat()
    require_file(path)
    if not path.stat().st_size:
        raise InputError(f"{path} is empty. Export the data again.")
    try:
        with _unpacked(path, file_format.member) as (file, suffix, source):
            reader, settings = _FORMATS[suffix]
            table = reader(file, replace(request, source=source), file_format)
    except (InputError, MemoryError, PermissionError):
        raise
    except Exception as error:
        # Each library has its own family of exceptions for a damaged file.
        packed = path.suffix.lower() in (".zip", *archives.STREAMS)
        remedy = "unpack it yourself" if packed else "export it again"
        raise InputError(
            f"{path} could not be read as a {path.suffix} file ({error}). Check that it is whole "
            f"and that the extension is right, or {remedy}."
        ) from error
    return _checked(table, file_format, settings + ("member",) * (path.suffix.lower() == ".zip"))


def take_table(frame: pd.DataFrame, request: Request, file_format: FileFormat) -> Table:
    """What `read_table` gives, from a table that is already in memory."""
    levels = [name for name in frame.index.names if name is not None and name not in frame.columns]
    frame = frame.reset_index(levels) if levels else frame
    names = header_names(list(frame.columns))
    table = Table(request.source, pick(frame, request.positions(names)), dict.fromkeys(names, ""))
    return _checked(table, file_format, ())


def _checked(table: Table, file_format: FileFormat, settings: tuple[str, ...]) -> Table:
    check_size(table.source, len(table.frame))
    if not len(table.frame):
        raise InputError(f"{table.source} has a header but no rows. Export the data again.")
    if any(dtype.kind in "OU" for dtype in table.frame.dtypes):
        settings += ("decimal",)
    for key in FileFormat.model_fields:
        if getattr(file_format, key) is not None and key not in settings:
            table.warn(f"The setting `{key}` has no effect on {table.source}. Leave it out.")
    table.decimal = file_format.decimal
    return table


@contextmanager
def _unpacked(path: Path, asked: str | None) -> Iterator[tuple[Path, str, str]]:
    """The file with the data, the extension of its format, and its name for messages."""
    suffix, source, content = path.suffix.lower(), str(path), None
    if suffix == ".zip":
        member = archives.zip_member(path, asked, _FORMATS)
        suffix, source = archives.suffix_of(member.filename), f"{path}/{member.filename}"
        content = archives.member_blocks(path, member)
    elif suffix in archives.STREAMS:
        inner = archives.suffix_of(path.stem)
        suffix = inner if inner in (*_FORMATS, ".tar", ".zip") else ""
        # Text in a .gz is unpacked as it is read.
        streamed = (
            path.suffix == ".gz" and suffix in _FORMATS and _FORMATS[suffix][0] is read_delimited
        )
        content = None if streamed else archives.blocks(path, source)
    if suffix not in _FORMATS:
        raise InputError(
            f"{source}: cannot read {suffix} files. If it is an archive, unpack it. Otherwise save "
            "the data as .csv, .dta, .parquet, .xlsx, .sav, .sas7bdat, .xpt or .rds."
        )
    if content is None:
        yield path, suffix, source
        return
    with tempfile.TemporaryDirectory(prefix="eulerbounds-") as folder:
        file = Path(folder, f"data{suffix}")
        try:
            with file.open("wb") as stream:
                stream.writelines(content)
        except OSError as error:
            if error.errno is None:
                raise
            raise InputError(
                f"{path} could not be unpacked into {Path(folder).parent} ({error.strerror}). "
                "Free some space there, or set TMPDIR to another folder."
            ) from error
        yield file, suffix, source

"""Reads a survey's files, and stacks their rows."""

import os
from collections.abc import Collection, Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import replace
from pathlib import Path
from typing import TypeAlias

import numpy as np
import pandas as pd
import pyarrow as pa

from eulerbounds import progress
from eulerbounds.errors import InputError
from eulerbounds.notices import warning, with_notices
from eulerbounds.surveys.assembly.file_waves import Wave, waves_of
from eulerbounds.surveys.assembly.partial_request import (
    NothingWanted,
    PartialRequest,
    SomethingWanted,
)
from eulerbounds.surveys.assembly.paths import Survey, parts_of
from eulerbounds.surveys.formats import readers
from eulerbounds.surveys.formats.data_file import DataFile
from eulerbounds.surveys.formats.header import Request
from eulerbounds.surveys.formats.options import FileFormat
from eulerbounds.surveys.formats.table import Table, narrowed
from eulerbounds.surveys.layouts import Layout
from eulerbounds.surveys.values.cells import SurveyCells, constant

Source: TypeAlias = DataFile | pd.DataFrame
FROM_NAMES = "the files' names"
SLOW_BYTES = 5_000_000
RENAMED = (
    "If a column has another name in some waves, list its names in a layout, as in "
    "`wide: {kids: {2009: nkids, 2010: q12}}`."
)


@contextmanager
def opened(survey: Survey, file_format: FileFormat) -> Iterator[dict[str, Source]]:
    """Its files and DataFrames, by their names in messages."""
    parts = parts_of(survey)
    named: dict[str, Source] = {**named_frames(parts)}
    if paths := [part for part in parts if isinstance(part, Path)]:
        with readers.opened(paths, file_format) as files:
            yield {file.source: file for file in files} | named
    else:
        yield named


def named_frames(parts: Sequence[Path | pd.DataFrame]) -> dict[str, pd.DataFrame]:
    frames = [part for part in parts if isinstance(part, pd.DataFrame)]
    return {
        "the DataFrame" if len(parts) == 1 else f"DataFrame {number}": frame
        for number, frame in enumerate(frames, 1)
    }


def read_one(source: Source, request: Request, file_format: FileFormat, count: str = "") -> Table:
    if isinstance(source, pd.DataFrame):
        return readers.take_table(source, request, file_format)
    is_slow = source.path.stat().st_size > SLOW_BYTES
    progress.say(f"Reading {count}{Path(source.source).name}", at_once=is_slow)
    table = readers.read_file(source, request, file_format)
    for name in table.frame:
        table.frame[name] = narrowed(table.frame[name])
    pa.default_memory_pool().release_unused()  # Lowers the peak of memory.
    return table


def read_files(
    sources: dict[str, Source], request: Request, layout: Layout, named: Collection[str]
) -> tuple[Table, list[SurveyCells]]:
    """A table that stands for them all, and the cells of those that have any of the columns.

    A member of an archive must have one that is `named`, as a column `price` may be anything there.
    """
    if whole := _alone(sources, request, layout, named):
        return whole.table, [whole]
    files, unused, offered = [], [], []
    for number, (name, wave) in enumerate(file_waves(sources, layout).items(), 1):
        source = sources[name]
        part = _part(replace(request, source=name), source, layout, named, wave)
        try:
            if isinstance(source, DataFile) and not _is_worth_reading(source, part, layout):
                raise NothingWanted([])
            table = read_one(source, part, layout, f"file {number} of {len(sources)}: ")
        except NothingWanted as header:
            offered += header.names
            unused += [] if getattr(source, "may_be_notes", False) else [name]
            continue
        except InputError as error:
            if getattr(source, "in_archive", False):
                raise InputError(f"{error} To read only some files, set `member`.") from error
            raise
        files.append(_dated(SurveyCells.of(table, part), layout.year, wave))
    title = title_of([file.source for file in files] or list(sources))
    whole_table = Table.of_several(title, [file.table for file in files])
    if not files:  # Then the cause may be their format.
        for source in sources.values():
            if isinstance(source, DataFile) and source.source in unused:
                readers.require_readable(source)
    left_out = [warning("files_left_out", files=short_names(unused))] if unused and files else []
    if absent := [name for name in request.required if not any(name in file for file in files)]:
        names = list(dict.fromkeys([*whole_table.header, *offered]))
        with with_notices(lambda: left_out):
            raise _absent(replace(request, source=title), absent, names, has_any=bool(files))
    for notice in left_out:
        whole_table.warn(notice)
    return whole_table, files


def file_waves(sources: dict[str, Source], layout: Layout) -> dict[str, Wave | None]:
    files = [name for name, source in sources.items() if isinstance(source, DataFile)]
    waves = waves_of(files, layout.years) if files else []
    return dict.fromkeys(sources) | dict(zip(files, waves, strict=True))


def title_of(sources: Sequence[str]) -> str:
    others = len(sources) - 1
    return sources[0] + f" and {others} other file{'s' * (others > 1)}" * bool(others)


def short_names(sources: Sequence[str]) -> list[str]:
    """Without the folders that they share."""
    shared = os.path.commonprefix([name[: name.rfind("/") + 1] for name in sources])  # noqa: RUF071
    return [name[shared.rfind("/") + 1 :] for name in sources]


def _alone(
    sources: dict[str, Source], request: Request, layout: Layout, named: Collection[str]
) -> SurveyCells | None:
    """The cells of the only file of data, if every other file seems to be notes. Otherwise None."""
    notes = [file for file in sources.values() if isinstance(file, DataFile) and file.may_be_notes]
    if len(sure := [name for name in sources if name not in [note.source for note in notes]]) > 1:
        return None
    request = replace(request, source=sure[0])
    rivals = [
        note.source
        for note in notes
        if _is_worth_reading(note, _part(request, note, layout, named, None), layout)
    ]
    with suppress(*[InputError] * bool(rivals)):
        cells = SurveyCells.of(read_one(sources[sure[0]], request, layout), request)
        if rivals:
            cells.table.warn(warning("one_file_read", file=sure[0], others=short_names(rivals)))
        return cells
    return None


def _part(
    request: Request, source: Source, layout: Layout, named: Collection[str], wave: Wave | None
) -> PartialRequest:
    asked = {*request.required, *request.optional} - set(layout.keys)
    telling = asked & set(named) if getattr(source, "in_archive", False) else asked
    return PartialRequest(**vars(request), telling=telling, wave=wave)


def _is_worth_reading(file: DataFile, part: PartialRequest, file_format: FileFormat) -> bool:
    """A file that may be notes is read only if its first lines have a column that is wanted."""
    if not file.may_be_notes:
        return readers.is_readable(file)
    try:
        readers.read_file(file, replace(part, header_only=True), file_format)
    except InputError as error:
        return isinstance(error, SomethingWanted)
    return False


def _dated(cells: SurveyCells, year: str, wave: Wave | None) -> SurveyCells:
    if year in cells or wave is None:
        return cells
    column = constant(cells.table, year, FROM_NAMES, wave.value)
    return replace(cells, columns=cells.columns | {year: [column]})


def _absent(request: Request, absent: list[str], names: list[str], has_any: bool) -> InputError:
    if request.year in absent and len(absent) == 1:
        return no_year(request.source, str(request.year))
    absent = [name for name in absent if name != request.year and (has_any or name not in names)]
    return replace(request, year=None).absence(absent, names or ["none"])


def no_year(source: str, year: str) -> InputError:
    return InputError(
        f"{source}: no column '{year}', and the name and folder do not give one single year. Name "
        "the column with --year, or give the year for a part of each name or folder in a "
        "layout, as in `years: {baseline: 2009, endline: 2012}`."
    )


def files_of(cells: SurveyCells, rows: np.ndarray) -> list[str]:
    files = (file for name in cells.columns for file in cells.sources(name, rows))
    return short_names([*dict.fromkeys(files)])

"""Text without a header, whose columns a script gives by their places on the line."""

import codecs
import re
from collections.abc import Iterator
from pathlib import Path, PurePath

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from eulerbounds.errors import InputError
from eulerbounds.notices import warning
from eulerbounds.surveys.formats import archives, number_text, setup_scripts
from eulerbounds.surveys.formats.data_file import DataFile, named_after, study_of
from eulerbounds.surveys.formats.decoding import decode_columns, lenient, marked_encoding
from eulerbounds.surveys.formats.header import HEADER_SEARCH_ROWS, Request, check_size
from eulerbounds.surveys.formats.options import FileFormat
from eulerbounds.surveys.formats.setup_scripts import Field, Setup
from eulerbounds.surveys.formats.table import Table

_AS_DOWNLOADED = "Use the file and its script as they were downloaded."


def setup_of(file: DataFile, request: Request) -> Setup | None:
    """None if no script gives its positions, or if it has a header."""
    if not (scripts := scripts_of(file)):
        return None
    top = lenient(b" ".join(next(_lines(file.path, file.source), [])[:HEADER_SEARCH_ROWS]))
    words = set(re.findall(r"\b[^\W\d]\w*", top.lower()))
    if len(words & {name.lower() for name in (*request.required, *request.optional)}) > 1:
        return None
    setup = setup_scripts.parse(scripts[0], scripts[1:])
    return None if len(words & {name.lower() for name in setup.fields}) > 1 else setup


def scripts_of(file: DataFile) -> list[DataFile]:
    """That with its positions, and then any with labels.

    The first has the file's name, or else names it, or else is the only one that was given loose.
    """
    by_source = {script.source: script for script in file.scripts}
    own = [by_source[name] for name in named_after(file.source, by_source)]
    # Folders of an archive may each have a file and a script of one name.
    folder = PurePath(file.source).parent
    own = [script for script in own if PurePath(script.source).parent == folder] or own
    naming = (script for script in file.scripts if setup_scripts.names(script, file.source))
    loose = [script for script in file.scripts if script.is_loose]
    found = [*filter(setup_scripts.has_positions, own)]
    found = found or [*filter(setup_scripts.has_positions, naming)]
    if not found:
        found = [*filter(setup_scripts.has_positions, loose)]
        if len({study_of(script.source) for script in found}) != 1:
            return []
    twins = [by_source[name] for name in named_after(found[0].source, by_source)] * (not own)
    labels = [script for script in loose if not setup_scripts.has_positions(script)]
    return list(dict.fromkeys([found[0], *own, *twins, *labels]))


def read_fixed_width(path: Path, request: Request, file_format: FileFormat, setup: Setup) -> Table:
    fields = list(setup.fields.values())
    wanted = {name: fields[place] for name, place in request.positions(list(setup.fields)).items()}
    chunks: dict[str, list[pa.Array]] = {name: [] for name in wanted}
    lengths = [np.empty(0, dtype=np.int32)]
    for block in _lines(path, request.source):
        lines = pa.array(block, pa.binary())
        is_blank = pc.match_substring_regex(lines, "^ *$")
        lengths.append(pc.if_else(is_blank, 0, pc.binary_length(lines)).to_numpy())
        check_size(request.source, sum(map(len, lengths)))
        if pc.any(pc.match_substring(lines, "\t")).as_py():
            raise InputError(
                f"{request.source} has tabs, which shift its columns. {_AS_DOWNLOADED}"
            )
        for name, field in wanted.items():
            chunks[name].append(pc.binary_slice(lines, field.start, field.stop))
    header = {name: setup.labels.get(name.lower(), "") for name in setup.fields}
    table = Table(request.source, pd.DataFrame(), header, usual_decimal=".")
    length = np.concatenate(lengths)
    _check_lines(length, setup, table)
    cells = {
        name: _values(pa.chunked_array(chunks[name], pa.binary()).filter(length > 0), field)
        for name, field in wanted.items()
    }
    table.frame = pd.DataFrame(cells).set_axis(np.flatnonzero(length) + 1)
    decode_columns(table, file_format.encoding)
    _apply(setup, table, request)
    return table


def _lines(path: Path, source: str) -> Iterator[list[bytes]]:
    """Block by block. Places count bytes, so only UTF-16 and UTF-32 are recoded."""
    rest, decoder = b"", None
    for number, block in enumerate(archives.blocks(path, source)):
        if not number:
            block = block.removeprefix(codecs.BOM_UTF8)
            if encoding := marked_encoding(block):
                decoder = codecs.getincrementaldecoder(encoding)("replace")
        text = rest + (decoder.decode(block).encode("cp1252", "replace") if decoder else block)
        # A last \r may be half of a line end.
        cut = max(text.rfind(b"\n"), text.rfind(b"\r", 0, -1)) + 1
        rest = text[cut:]
        if cut:
            yield text[:cut].splitlines()
    if rest := rest.rstrip(b"\x1a"):
        yield rest.splitlines()


def _check_lines(length: np.ndarray, setup: Setup, table: Table) -> None:
    """Nothing else would show that the positions are another file's, or that a line has slipped."""
    if not (filled := length[length > 0]).size:
        raise InputError(f"{table.source} is empty. {_AS_DOWNLOADED}")
    end = max(field.stop for field in setup.fields.values())
    usual = setup.line_length or max(int(np.bincount(filled).argmax()), end)
    # An editor may have cut the blanks from a line's end.
    whole = [0, usual, *(field.stop for field in setup.fields.values())]
    for field in setup.fields.values():
        whole += range(field.start, field.stop) if field.is_text else ()
    if (odd := ~np.isin(length, whole)).any():
        raise InputError(
            f"{table.source}, line {odd.argmax() + 1}: it has {length[odd.argmax()]} characters, "
            f"where {usual} are expected ({int(odd.sum()):,} such lines). {setup.source} gives the "
            f"columns by their places, so nothing may be added or cut. {_AS_DOWNLOADED}"
        )
    files = {"file": table.source, "script": setup.source}
    if not setup.line_length and usual > end:
        table.warn(warning("long_lines", length=usual, end=end, **files))
    if short := int((filled < end).sum()):
        table.warn(warning("short_lines", file=table.source, lines=short))
    if setup.rows not in (None, len(filled)):
        table.warn(warning("other_row_count", rows=len(filled), stated=setup.rows, **files))


def _values(raw: pa.ChunkedArray, field: Field) -> pd.Series:
    """Numbers if all are, so that labels find their codes. Text passes through Latin-1."""
    distinct = pc.unique(raw)
    text = pa.array([value.decode("latin-1") for value in distinct.to_pylist()], pa.string())
    text, places = number_text.blank_missing(text), pc.index_in(raw, distinct).to_numpy()
    numbers = None if field.is_text else number_text.plain_numbers(text)
    # A float cannot hold a long id.
    if numbers is None or (np.abs(numbers) > 2**53).any():
        if field.decimals:
            whole = pc.match_substring_regex(text, r"^-?\d+$")
            text = pc.if_else(
                whole, pc.binary_join_element_wise(text, f"e-{field.decimals}", ""), text
            )
        return pd.Series(text.to_numpy(zero_copy_only=False)[places], dtype="string")
    pointless = ~np.asarray(pc.match_substring(text, ".").fill_null(True))
    return pd.Series(np.where(pointless, numbers / 10**field.decimals, numbers)[places])


def _apply(setup: Setup, table: Table, request: Request) -> None:
    for name in table.frame:
        table.value_labels[name] = dict(setup.value_labels.get(name.lower(), {}))
        if name.lower() in setup.divisors and table.frame[name].dtype.kind == "f":
            table.frame[name] /= setup.divisors[name.lower()]
    used = table.frame.columns.drop(request.only_aside(list(table.header)))
    for script in dict.fromkeys(setup.changed_by.values()):
        if changed := [name for name in used if setup.changed_by.get(name.lower()) == script]:
            table.warn(warning("script_not_run", script=script, names=changed))

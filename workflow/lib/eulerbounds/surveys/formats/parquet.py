"""Parquet files, with the types that pandas adds to them."""

import re
from pathlib import Path

import pandas as pd
import pyarrow as pa

from eulerbounds.surveys.formats.header import Request, check_size, header_names
from eulerbounds.surveys.formats.options import FileFormat
from eulerbounds.surveys.formats.table import Table, pick


def read_parquet(path: Path, request: Request, _: FileFormat) -> Table:
    import pyarrow.parquet

    # Until pandas has handed Arrow a period, Arrow reads such a column as bare integers.
    pa.array(pd.array([], dtype="period[M]"))
    with pyarrow.parquet.ParquetFile(path) as file:
        check_size(request.source, file.metadata.num_rows)
        header = file.schema_arrow.names
        stored = {name: header[place] for name, place in request.positions(header).items()}
        cells = file.read(sorted(stored.values()), use_threads=False)
    cells = pa.table(list(map(_with_current_names, cells.columns)), cells.column_names)
    # Integers with a gap among them would turn into floats, which cannot hold a long id.
    exact = {pa.int64(): pd.Int64Dtype(), pa.uint64(): pd.UInt64Dtype()}
    with_gaps = {
        column.type: exact.get(column.type) for column in cells.columns if column.null_count
    }
    frame = cells.to_pandas(
        ignore_metadata=True, types_mapper=with_gaps.get, use_threads=False, split_blocks=True
    )
    frame = pick(frame, {name: frame.columns.get_loc(own) for name, own in stored.items()})
    return Table(request.source, frame, dict.fromkeys(header_names(header), ""))


def _with_current_names(column: pa.ChunkedArray) -> pa.ChunkedArray:
    """Before version 2.2, pandas wrote yearly periods with an A, which it no longer reads."""
    if getattr(column.type, "extension_name", "") != "pandas.period":
        return column
    kind = type(column.type)(re.sub(r"^(\d*)A\b", r"\1Y", column.type.freq))
    return pa.chunked_array([kind.wrap_array(chunk.storage) for chunk in column.chunks], kind)

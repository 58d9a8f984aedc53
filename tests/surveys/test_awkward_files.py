"""Ordinary files that a library reads in an unexpected way."""

import gzip
import subprocess
import sys
import zipfile
from pathlib import Path

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.parquet
import pyreadstat
import pytest

from eulerbounds.surveys.formats import archives
from eulerbounds.surveys.load import load_panel
from survey_files import ROWS, WRITERS, assert_same_panel, refused, saved
from worded import assert_notice, codes

R_FILES = Path(__file__).with_name("r_files")
LOAD = """
import sys
from eulerbounds.surveys.load import load_panel
load_panel(sys.argv[1]).rows.to_pickle(sys.argv[2])
"""


def with_periods(frequency):
    def write(rows, path):
        years = pd.to_datetime(rows["year"].astype(str)).dt.to_period(frequency)
        rows.assign(year=years).to_parquet(path)

    return write


def as_old_pandas_wrote_years(rows, path):
    table = pa.Table.from_pandas(rows.assign(year=rows["year"] - 1970), preserve_index=False)
    about = {"name": "pandas.period", "metadata": '{"freq": "A-DEC"}'}
    year = pa.field("year", pa.int64(), metadata={f"ARROW:extension:{k}": about[k] for k in about})
    schema = table.schema.set(table.schema.get_field_index("year"), year).remove_metadata()
    pyarrow.parquet.write_table(pa.table(table.columns, schema=schema), path)


FRESH = WRITERS | {f"{each}.parquet": with_periods(each) for each in "YQM"}
FRESH["A.parquet"] = as_old_pandas_wrote_years


@pytest.mark.slow
@pytest.mark.parametrize("extension", FRESH)
def test_every_reader_works_in_a_process_that_has_written_nothing(tmp_path, extension):
    FRESH[extension](ROWS, path := tmp_path / f"panel.{extension}")
    command = [sys.executable, "-c", LOAD, path, tmp_path / "rows"]
    assert subprocess.run(command, capture_output=True, text=True).stderr == ""
    found = pd.read_pickle(tmp_path / "rows")
    pd.testing.assert_frame_equal(found, load_panel(ROWS).rows, rtol=1e-12)


def test_an_archive_that_starts_with_empty_columns_is_counted(tmp_path, monkeypatch):
    content = bytes(900_000) + np.random.default_rng(0).bytes(900_000)
    path = saved(tmp_path, gzip.compress(content), "panel.rds")
    monkeypatch.setattr(archives, "_BLOCK", 100_000)
    monkeypatch.setattr(archives, "MAX_UNPACKED", len(content))
    assert b"".join(archives.blocks(path, "panel")) == content
    monkeypatch.setattr(archives, "MAX_UNPACKED", len(content) - 1)
    with refused("the limit for an archive"):
        next(archives.blocks(path, "panel"))


@pytest.mark.filterwarnings("error")
def test_r_s_labelled_text_empty_labels_and_na():
    households = pd.DataFrame({"household": [1, 2, 3, 4], "group": ["High", "Low", "High", None]})
    rows = pd.DataFrame({"year": [2001, 2002, 2003]}).merge(households, how="cross")
    rows = rows.eval("age = household + year - 1971").eval("kids = household % 2")
    rows["consumption"] = (100 * rows["household"] + rows["year"] - 2000).mask(rows.index == 1)
    rows["age"] = rows["age"].mask(rows.index == 6)
    assert_same_panel(R_FILES / "labelled.rds", expected=rows)


@pytest.mark.parametrize("name", ["raw", "function"])
def test_a_workspace_that_is_beyond_the_reader_is_not_called_damaged(name):
    with refused("a function or a raw vector. In R, save the panel alone"):
        load_panel(R_FILES / f"{name}.RData")


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("encoding", ["cp1252", "utf-8"])
@pytest.mark.parametrize("note", ["Source: enquête, 2020", "\n* En euros déflatés\n\nNote: é\n"])
def test_footnotes_are_left_out_with_a_warning(tmp_path, encoding, note):
    text = ROWS.to_csv(index=False) + note
    panel = assert_same_panel(saved(tmp_path, text.encode(encoding)))
    assert codes(panel) == ["footnotes"] + ["western_encoding"] * (encoding == "cp1252")
    first = note.strip().splitlines()[0]
    assert_notice(panel, "footnotes", row=text.splitlines().index(first) + 1, text=first)


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(
    ("place", "line"),
    [(5, "Année de rupture\n"), (None, "131,2003,café"), (None, "São Paulo,2003")],
)
def test_a_broken_row_is_no_footnote(tmp_path, place, line):
    lines = ROWS.to_csv(index=False).splitlines(keepends=True)
    lines.insert(place or len(lines), line)
    with refused(f"where the header has 6: {line.strip()!r}"):
        load_panel(saved(tmp_path, "".join(lines).encode("cp1252")))


@pytest.mark.parametrize("own_format", ["YEARF", "YEARFMT4.", "DATEGRP", "DTYPE"])
def test_a_user_s_sas_format_is_no_date(tmp_path, own_format):
    waves, path = ROWS.eval("year = year - 1999"), tmp_path / "panel.xpt"
    pyreadstat.write_xport(waves, str(path), variable_format={"year": own_format})
    assert_same_panel(path, {"year_offset": 1999})


@pytest.mark.parametrize("folder", ["SOEP_licensed", "data and codebook", "licence"])
def test_a_folder_s_name_does_not_make_its_data_a_note(tmp_path, folder):
    with zipfile.ZipFile(path := tmp_path / "download.zip", "w") as archive:
        archive.writestr(f"{folder}/panel.csv", ROWS.to_csv(index=False))
        archive.writestr(f"{folder}/LICENCE.txt", "Terms")
        archive.writestr(f"{folder}/codebook.csv", "name,label")
    assert_same_panel(path)


def test_a_group_s_label_keeps_its_own_quotes(tmp_path):
    labels = {"high": 'the "better off"', "café": '"a" or "b"'}
    path = saved(tmp_path, ROWS.replace(labels).to_csv(index=False))
    assert set(load_panel(path).rows["group"]) == set(labels.values())

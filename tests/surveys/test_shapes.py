"""Wide, packed, aligned and totalled files give the panel of a plain one."""

import bz2
import gzip
import lzma
import tempfile
import zipfile
from pathlib import Path

import numpy as np
import openpyxl
import pandas as pd
import pytest
import rdata
from hypothesis import example, given, settings
from hypothesis import strategies as st

from eulerbounds.api.bounds import bounds
from eulerbounds.surveys.formats import archives, delimited
from eulerbounds.surveys.load import load_panel
from survey_files import ROWS, WRITERS, assert_same_panel, blank, coded, refused, saved, stata
from synthetic import grouped_panel
from worded import assert_only_notice

VARYING = ["age", "kids", "consumption"]
STREAMS = {"gz": gzip.compress, "bz2": bz2.compress, "xz": lzma.compress}


def wide(rows, spelling="{name}{year}"):
    fixed = [name for name in rows if name not in (*VARYING, "year")]
    table = rows.pivot(
        index=fixed, columns="year", values=[name for name in VARYING if name in rows]
    )
    table.columns = [
        spelling.format(name=name, year=year, short=year % 100, wave=year - 1999)
        for name, year in table
    ]
    return table.reset_index()


def packed(path, kind, others=()):
    if kind != "zip":
        return saved(path.parent, STREAMS[kind](path.read_bytes()), f"{path.name}.{kind}")
    with zipfile.ZipFile(path.with_name("download.zip"), "w", zipfile.ZIP_DEFLATED) as archive:
        archive.write(path, f"data/{path.name}")
        for name in others:
            archive.writestr(name, "a,b\n1,2\n")
    return Path(archive.filename)


@pytest.mark.parametrize(
    "spelling", ["{name}{year}", "{name}.{year}", "{name} ({year})", "Y{year}_{name}"]
)
def test_a_wide_file(spelling):
    assert not assert_same_panel(wide(ROWS, spelling)).notices


@pytest.mark.parametrize(
    ("spelling", "offset"),
    [("{name}_{short:02}", 2000), ("{name}_w{wave}", 1999), ("r{wave}{name}", 1999)],
)
def test_a_wide_file_by_wave_or_two_digits(spelling, offset):
    assert not assert_same_panel(wide(ROWS, spelling), {"year_offset": offset}).notices


def test_a_wave_that_lacks_a_variable_and_one_filled_with_zeros():
    table = wide(ROWS).drop(columns="consumption2002")
    table = table.fillna({name: 0 for name in table if name[:3] != "con"})
    expected = ROWS.assign(consumption=ROWS["consumption"].mask(ROWS["year"] == 2002))
    assert_same_panel(table, expected=expected)


def test_a_map_from_year_to_column_with_each_wave_s_own_codes(tmp_path):
    rows = coded("kids", 18 + ROWS["year"] % 2)
    table = wide(rows)
    names = {name: f"ER{17_000 + place}" for place, name in enumerate(table) if place > 1}
    columns = {
        name: {year: names[f"{name}{year}"] for year in range(2000, 2006)} for name in VARYING
    }
    labels = {own: {18 + year % 2: "DK"} for year, own in columns["kids"].items() if year > 2000}
    path = stata(tmp_path, table.rename(columns=names), labels)
    layout = {"wide": columns, "missing": {columns["kids"][2000]: 18}}
    panel = assert_same_panel(path, layout, blank("kids"))
    assert_only_notice(panel, "missing_by_label", labels=[["19", "DK"]], other_columns=4)
    assert panel.columns["age"] == f"[{', '.join(columns['age'].values())}]"
    with refused("wide: the layout uses no column 'kid'"):
        load_panel(path, {"wide": {"kid": columns["kids"]}})


def test_a_fault_in_a_wide_file_names_its_own_cell():
    table = wide(ROWS)
    table.loc[4, "kids2003"] = 2.5
    with refused("row 5, column 'kids2003': '2.5'"):
        load_panel(table)
    with refused("no column 'kids'. Did you mean 'nkids'?\n  If the file is wide"):
        load_panel(wide(ROWS).rename(columns=lambda name: name.replace("kids", "nkids")))


def test_numbered_columns_beside_a_year_are_not_waves():
    rows = ROWS.drop(columns=["kids", "consumption"]).assign(
        kids1=1, kids2=2, consumption1=3, consumption2=4
    )
    with refused("no column 'kids'"):
        load_panel(rows)


NAMED = ROWS.replace({"café": "low"}).set_axis(ROWS.index + 1)
AS_PRINTED = {
    "write.table": NAMED.to_csv(sep=" ", index_label=False, na_rep="NA", quoting=2),
    "write.table with tabs": NAMED.to_csv(sep="\t", index_label=False),
    "write.table with commas": NAMED.rename(index=str).to_csv(index_label=False, quoting=2),
    "print": NAMED.to_string(),
    "aligned": NAMED.to_string(index=False).replace("\n", "\r\n"),
    "under a rule": NAMED.to_string(index=False).replace("\n", "\n--------- ----\n", 1),
    "blank cells": NAMED.to_string(index=False, na_rep=""),
}


@pytest.mark.parametrize("form", AS_PRINTED)
def test_row_names_and_aligned_columns(tmp_path, form):
    assert not assert_same_panel(
        saved(tmp_path, AS_PRINTED[form], "panel.txt"), expected=NAMED
    ).notices


def test_a_decimal_comma_is_not_taken_for_row_names(tmp_path):
    rows = ROWS.dropna().drop_duplicates("household")
    with refused("7 fields where the header has 6"):
        load_panel(saved(tmp_path, rows.to_csv(index=False).replace(".", ",")))


@pytest.mark.parametrize(
    "row",
    [
        "Total,,6000,900,2e6,",
        "Grand total,340000,6000,900,2e6,",
        "101,Sum,6000,900,2e6,",
        "Total,2e6",
    ],
)
def test_a_totals_row_is_left_out_with_a_warning(tmp_path, row):
    panel = load_panel(saved(tmp_path, f"{ROWS.to_csv(index=False)}{row}\n"))
    pd.testing.assert_frame_equal(panel.rows, load_panel(ROWS).rows)
    assert_only_notice(panel, "totals_row", row=len(ROWS) + 2)


def with_formulas(folder, stored):
    """Consumption as formulas, with the results that `stored` gives as XML."""
    ROWS.to_excel(folder / "draft.xlsx", index=False)
    book = openpyxl.load_workbook(folder / "draft.xlsx")
    for row in range(len(ROWS)):
        book.active.cell(row + 2, 5, f"=ROW()+{row}")
    book.save(folder / "draft.xlsx")
    with (
        zipfile.ZipFile(folder / "draft.xlsx") as old,
        zipfile.ZipFile(folder / "book.xlsx", "w") as new,
    ):
        for name in old.namelist():
            text = old.read(name).decode().replace("<v />", "<v></v>").replace("<v/>", "<v></v>")
            for row, value in enumerate(ROWS["consumption"]):
                kind, result = stored(value)
                formula = f"<f>ROW()+{row}</f>"
                text = text.replace(f">{formula}<v></v>", f"{kind}>{formula}<v>{result}</v>")
            new.writestr(name, text)
    return folder / "book.xlsx"


def test_formulas_need_their_stored_values(tmp_path):
    assert_same_panel(
        with_formulas(tmp_path, lambda x: (' t="str"', "") if np.isnan(x) else ("", x))
    )
    for result in ("", 0):
        with refused("row 2, column 'consumption'") as refusal:
            load_panel(with_formulas(tmp_path, lambda _, result=result: ("", result)))
        assert "a formula has no stored value" in str(refusal.value)


def test_a_zip_with_notes_or_with_two_files_of_data(tmp_path):
    path = stata(tmp_path, ROWS)
    notes = ["README.txt", "codebook.xlsx", "labels.do", "notes.txt", "__MACOSX/._panel.dta"]
    assert not assert_same_panel(packed(path, "zip", notes)).notices
    with refused("the same data in two formats, such as data/panel.dta and panel.csv"):
        load_panel(packed(path, "zip", ["panel.csv"]))
    panel = assert_same_panel(packed(path, "zip", ["old.csv"]))
    assert_only_notice(panel, "files_left_out", files=["old.csv"])
    assert not assert_same_panel(tmp_path / "download.zip", {"member": "panel.dta"}).notices
    with refused("download.zip/old.csv:\n  no column"):
        load_panel(tmp_path / "download.zip", {"member": "old.csv"})


def test_an_r_workspace_with_two_panels_needs_a_choice(tmp_path):
    rows = ROWS.drop(columns="group")
    rdata.write_rda(tmp_path / "both.RData", {"old": rows.head(20), "new": rows})
    with refused("data frames 'old' and 'new' both have the columns"):
        load_panel(tmp_path / "both.RData")
    assert_same_panel(tmp_path / "both.RData", {"sheet": "new"}, rows)


@pytest.mark.parametrize(
    ("extension", "kind"),
    [("dta", "zip"), ("dta", "gz"), ("csv", "gz"), ("csv", "xz"), ("rds", None), ("xlsx", None)],
)
def test_an_archive_past_the_limit_is_refused(tmp_path, monkeypatch, extension, kind):
    monkeypatch.setattr(archives, "MAX_UNPACKED", 3000)
    monkeypatch.setattr(delimited, "MOST_PACKED", 1)
    WRITERS[extension](ROWS, path := tmp_path / f"panel.{extension}")
    with refused("which is the limit for an archive"):
        load_panel(packed(path, kind) if kind else path)


def test_text_in_a_gz_may_pass_that_limit_as_it_did_in_the_first_release(tmp_path, monkeypatch):
    monkeypatch.setattr(archives, "MAX_UNPACKED", 3000)
    assert_same_panel(packed(saved(tmp_path, ROWS.to_csv(index=False)), "gz"))


@pytest.mark.slow
@settings(max_examples=20, deadline=None, derandomize=True)
@given(
    seed=st.integers(0, 99),
    gap=st.sampled_from([1, 2]),
    extension=st.sampled_from([name for name in WRITERS if name != "csv.gz"]),
    archive=st.sampled_from([None, "zip", *STREAMS]),
    is_wide=st.booleans(),
    time=st.sampled_from(["years", "two digits", "waves"]),
    born=st.booleans(),
    two_ids=st.booleans(),
)
@example(0, 2, "rds", "zip", True, "waves", True, True)
def test_the_bounds_are_the_same_through_every_format_and_shape(
    seed, gap, extension, archive, is_wide, time, born, two_ids
):
    clean = (
        grouped_panel(seed, households=120, gap=gap)
        .drop(columns=["w", "group"])
        .eval("year = year - 3")
    )
    rows, layout = clean.sample(frac=1, random_state=seed), {}
    if born:
        rows, layout["birth_year"] = rows.eval("born = year - age").drop(columns="age"), "born"
    if two_ids:
        rows = rows.eval("family = household // 7").eval("household = household % 7")
        layout["household"] = ["family", "household"]
    if time == "two digits":
        rows["year"] %= 100
    elif time == "waves":
        rows["year"] = (rows["year"] - 1997) // gap + 1
        layout["years"] = {wave + 1: 1997 + gap * wave for wave in range(6)} if born else {}
    with tempfile.TemporaryDirectory() as folder:
        WRITERS[extension](
            wide(rows) if is_wide else rows, path := Path(folder, f"panel.{extension}")
        )
        found = bounds(packed(path, archive) if archive else path, layout, name="panel")
    expected = bounds(clean)
    for table in ("inequality", "estimates", "intervals", "flow"):
        pd.testing.assert_frame_equal(getattr(found, table), getattr(expected, table), atol=1e-6)

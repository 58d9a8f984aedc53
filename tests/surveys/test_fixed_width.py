"""Fixed-width text with its script, laid out as the PSID's data centre does. All is synthetic."""

import gzip
import zipfile

import pytest
import yaml

from eulerbounds.presentation.drafts import draft_with_warnings
from eulerbounds.surveys.formats import archives
from eulerbounds.surveys.formats.options import FileFormat
from eulerbounds.surveys.load import load_panel
from household_files import HOMES, same_rows
from psid_download import download
from survey_files import refused, saved
from worded import assert_notice, assert_only_notice, codes

TEXT = "".join(
    f"{row.household:4d}{row.year}{row.age:3d}{row.kids:2d}{round(100 * row.consumption):08d}\n"
    for row in HOMES.itertuples()
)
POSITIONS = "household 1-4 year 5 - 8 age 9-11 kids 12-13"
SCRIPTS = {
    "do": f"""* infix old 1-2 using old.txt
        quietly infix {POSITIONS} /// the amounts follow
          double consumption 14-21 using "C:/data/hh.txt", clear
        replace consumption = consumption / 100
        label var age `"Wife's "age""'
        label define unsure 99 "DK; NA" 0 "None"
        label values kids unsure
        shell touch ran""",
    "sas": f"""/* INPUT old 1-2; */ proc format; value unsure 1 - 20 = 'Actual' 99 = 'DK; NA'; run;
        data hh; infile 'hh.txt';
        input {POSITIONS} @14 consumption 8.2;
        label age = 'Wife''s "age"'; format kids unsure.; x 'touch ran';""",
    "sps": f"""DATA LIST FILE = "data/hh.txt" FIXED /
          {POSITIONS} consumption 14-21 (2) .
        VARIABLE LABELS age 'Wife''s "age"' .
        VALUE LABELS kids 99 'DK; NA' .
        HOST COMMAND=['touch ran'].""",
}


@pytest.mark.parametrize("language", SCRIPTS)
def test_positions_decimals_and_labels_in_each_language(tmp_path, monkeypatch, language):
    monkeypatch.chdir(tmp_path)
    saved(tmp_path, SCRIPTS[language], f"hh.{language}")
    path = saved(tmp_path, TEXT[:11] + "99" + TEXT[13:], "hh.txt")
    panel = same_rows(path, expected=HOMES.assign(kids=HOMES["kids"].mask(HOMES.index == 0)))
    assert panel.labels["age"] == 'Wife\'s "age"'
    assert_only_notice(panel, "missing_by_label", labels=[["99", "DK; NA"]], rows=1)
    assert not (tmp_path / "ran").exists()


@pytest.mark.parametrize(
    ("name", "content"),
    [
        ("hh.txt", TEXT.replace("\n", "\r\n").encode() + b"\x1a"),
        ("hh.txt", TEXT.replace("\n", "\r").encode()),
        ("hh.txt", TEXT.encode("utf-8-sig")),
        ("hh.txt", TEXT.encode("utf-16")),
        ("hh.dat.gz", gzip.compress(TEXT.rstrip().encode(), mtime=0)),
    ],
    ids=["Windows", "old Mac", "marked", "UTF-16", "packed"],
)
def test_saved_again(tmp_path, monkeypatch, name, content):
    monkeypatch.setattr(archives, "_BLOCK", 1001)
    saved(tmp_path, SCRIPTS["do"].replace("\n", "\r\n").encode("utf-16"), "hh.do")
    assert not same_rows(saved(tmp_path, content, name)).notices


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (TEXT[:-4], "it has 18 characters, where 21 are expected"),
        (" " + TEXT, "line 1: it has 22 characters"),
        ("My survey\n" + TEXT, "line 1: it has 9 characters"),
        (TEXT.replace("  ", "\t"), "has tabs"),
    ],
    ids=["cut", "slipped", "title", "tabs"],
)
def test_lines_that_do_not_fit_are_refused(tmp_path, content, message):
    saved(tmp_path, SCRIPTS["do"], "hh.do")
    with refused(message):
        load_panel(saved(tmp_path, content, "hh.txt"))


def test_what_a_script_does_beyond_that_is_said(tmp_path):
    path = saved(tmp_path, TEXT, "hh.txt")
    with refused("keep its .do, .sas or .sps script beside it"):
        load_panel(path)
    script = saved(tmp_path, SCRIPTS["do"] + "\nrecode kids 9 = .", "read_it.do")
    assert_only_notice(same_rows([path, script]), "script_not_run", names=["kids"])
    saved(tmp_path, SCRIPTS["do"].replace("infix house", "infix 2 lines 1: house"), "hh.do")
    with refused("cannot follow its positions"):
        load_panel(path)
    assert not same_rows(saved(tmp_path, HOMES.to_csv(sep="\t"), "hh.txt")).notices


@pytest.mark.parametrize("language", SCRIPTS)
def test_the_psid_s_download_with_its_draft(tmp_path, language):
    path, homes = download(tmp_path, language)
    layout = yaml.safe_load(draft_with_warnings(path, FileFormat()))
    panel = load_panel(path, layout)
    assert codes(panel) == ["idle_filter"]  # Nobody in it has left a family.
    columns = ["year", "age", "kids", "consumption"]
    found, expected = (
        rows[columns].sort_values(columns).to_numpy() for rows in (panel.rows, homes)
    )
    assert (found == expected).all()
    assert panel.rows["household"].nunique() == homes["household"].nunique()


def test_the_psid_s_download_without_its_filters_or_its_end(tmp_path):
    path, homes = download(tmp_path, "do")
    layout = yaml.safe_load(draft_with_warnings(path, FileFormat()))
    wide = {
        name: waves
        for name, waves in layout["wide"].items()
        if "_to_" not in name and "seq" not in name
    }
    everyone = load_panel(path, layout | {"filters": [], "wide": wide})
    assert_only_notice(everyone, "rows_are_people", share=1)
    assert len(everyone.rows) >= 2 * len(homes)
    with zipfile.ZipFile(path) as archive:
        archive.extractall(tmp_path)
    lines = (tmp_path / "J1.txt").read_text().splitlines(keepends=True)
    cut = load_panel(saved(tmp_path, "".join(lines[:-9]), "J1.txt"), layout)
    assert_notice(cut, "other_row_count", rows=len(lines) - 9, stated=len(lines))
    assert 0 < len(cut.rows) < len(homes)

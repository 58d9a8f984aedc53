"""A survey in several files gives the panel of the same rows in one."""

import io
import os
import subprocess
import sys
import tarfile
import zipfile
from contextlib import suppress

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import eulerbounds as eb
from eulerbounds.pipeline.panel_source import PanelSource
from eulerbounds.presentation import exports
from eulerbounds.surveys.assembly.file_waves import waves_of
from eulerbounds.surveys.formats import archives
from eulerbounds.surveys.load import load_panel
from household_files import FAMILY, HOMES, SPENDING, by_wave, dropped, same_rows, write
from survey_files import refused, saved
from worded import assert_notice, assert_only_notice, codes

COMMAND = [sys.executable, "-c", "from eulerbounds.cli import main; main()"]


def bundle(paths, archive):
    if archive.suffix == ".zip":
        with zipfile.ZipFile(archive, "w") as zipped:
            for path in paths:
                zipped.write(path, path.relative_to(archive.parent))
    else:
        with tarfile.open(archive, "w" if archive.suffix == ".tar" else "w:gz") as tar:
            for path in paths:
                tar.add(path, f"./{path.relative_to(archive.parent)}")
    return archive


@pytest.mark.parametrize(
    "name",
    ["hh_{year}.csv", "hh{year}-{next}.dta", "v2015/{year}_{next}/sec1.csv", "hh{year}_r2020.csv"],
)
def test_the_year_comes_from_the_name(tmp_path, name):
    panel = same_rows(by_wave(tmp_path, HOMES, name))
    assert not panel.notices
    assert panel.columns["year"] == "the files' names"


@pytest.mark.parametrize(
    ("names", "years", "expected"),
    [
        (["sec2_w1.csv", "sec2_w10.csv"], {}, [1, 10]),
        (["a_hhresp.dta", "c_hhresp.dta"], {}, [1, 3]),
        (["ahhresp.dta", "bhhresp.dta"], {}, [1, 2]),
        (["hfile.dta", "pfile.dta"], {}, [None, None]),
        (["comp14.sas7bdat", "comp16.sas7bdat"], {}, [14, 16]),
        (["lfs2019q4.csv", "lfs2020_Q1.csv"], {}, [2019.75, 2020]),
        (["hh_1998_2008.csv", "hh_2010.csv"], {}, [None, 2010]),
        (["2020/family.csv", "2020/spending.csv"], {}, [None, None]),
        (["sec2_w1.csv", "sec1_w2.csv"], {"1": 2009, "2": 2012}, ["1", "2"]),
        (["Baseline.csv", "endline.csv"], {"baseline": 2009}, ["baseline", None]),
    ],
)
def test_what_a_name_says(names, years, expected):
    assert [wave and wave.value for wave in waves_of(names, years)] == expected


def test_a_year_column_comes_before_the_name(tmp_path):
    same_rows([write(wave, tmp_path / f"hh{year + 1}.csv") for year, wave in HOMES.groupby("year")])


def test_names_without_a_year_are_asked_for(tmp_path):
    two = HOMES.query("year in (2009, 2012)")
    paths = [
        path.rename(tmp_path / f"{name}.csv")
        for path, name in zip(
            by_wave(tmp_path, two, "{year}.csv"), ["before", "after"], strict=True
        )
    ]
    with refused("give the year for a part of each name"):
        load_panel(paths)
    assert not same_rows(paths, {"years": {"before": 2009, "after": 2012}}, two).notices
    numbered = load_panel(by_wave(tmp_path, two.replace({"year": {2012: 2010}}), "w{wave}.csv"))
    assert numbered.wave_gaps == (3,)


@pytest.mark.slow
@pytest.mark.parametrize("kind", ["zip", "tar.gz", "tgz", "tar"])
def test_an_archive_or_a_pattern(tmp_path, kind):
    paths = by_wave(tmp_path, FAMILY, "in/{year}/family.dta")
    paths += by_wave(tmp_path, SPENDING, "in/{year}/spending.txt")
    # Its `price` is no price index.
    items = write(SPENDING.rename(columns={"consumption": "price"}), tmp_path / "in/items.csv")
    archive = bundle(
        [*paths, items, saved(tmp_path, "Thank you.", "notes.txt")], tmp_path / f"all.{kind}"
    )
    assert_only_notice(same_rows(archive), "files_left_out", files=["items.csv"])
    assert not same_rows(archive, {"member": ["family.*", "*/spending.txt"]}).notices
    assert not same_rows(str(tmp_path / "in/*/*")).notices


def test_an_archive_for_each_wave(tmp_path):
    paths = by_wave(tmp_path, HOMES, "{year}/hh.csv")
    same_rows([bundle([path], path.with_suffix(".zip")) for path in paths])


def test_a_tar_cannot_choose_where_it_unpacks_or_pass_the_limit(tmp_path, monkeypatch):
    text, archive = HOMES.to_csv(index=False).encode(), tmp_path / "all.tar.gz"
    with tarfile.open(archive, "w:gz") as tar:
        entry, link = tarfile.TarInfo(str(tmp_path / "escaped.csv")), tarfile.TarInfo("link.csv")
        entry.size, link.type, link.linkname = len(text), tarfile.SYMTYPE, str(archive)
        tar.addfile(link)
        tar.addfile(entry, io.BytesIO(text))
    same_rows(archive)
    assert list(tmp_path.iterdir()) == [archive]
    monkeypatch.setattr(archives, "MAX_UNPACKED", 3000)
    with refused("which is the limit for an archive"):
        load_panel(archive)


@pytest.mark.parametrize("kind", ["tar", "tar.gz"])
def test_a_tar_that_breaks_off_is_refused(tmp_path, kind):
    archive = bundle(by_wave(tmp_path, HOMES, "hh{year}.csv"), tmp_path / f"all.{kind}")
    whole = archive.read_bytes()
    last = whole.rindex(b"hh2012") + 100 if kind == "tar" else len(whole) - 200
    with refused("Check that it is whole"):
        load_panel(saved(tmp_path, whole[:last], archive.name))


@pytest.mark.slow
@settings(max_examples=20)
@given(seed=st.integers(0, 10**6), share=st.floats(0, 0.4))
def test_matching_is_pandas_merge_and_the_flow_counts_the_rest(seed, share):
    family, spending = (
        rows.sample(frac=1 - share, random_state=seed + shift)
        for shift, rows in enumerate((FAMILY, SPENDING))
    )
    both = family.merge(spending)
    panel = same_rows([family, spending], expected=both)
    steps = dict(panel.drops)
    assert steps.get("no match in a file with consumption", 0) == len(family) - len(both)
    assert steps.get("no match in a file with age", 0) == len(spending) - len(both)
    assert len(panel.rows) + sum(steps.values()) == len(family) + len(spending)
    unmatched = [len(rows) - len(both) for rows in (spending, family) if len(rows) > len(both)]
    assert codes(panel) == ["unmatched_rows"] * len(unmatched)
    assert [notice.values["rows"] for notice in panel.notices] == unmatched


def test_waves_may_be_split_differently(tmp_path):
    early, late = HOMES.query("year < 2011"), HOMES["year"] >= 2011
    assert not same_rows(
        [early, FAMILY[late], *by_wave(tmp_path, SPENDING[late], "s{year}.dta")]
    ).notices


def test_prices_by_year_and_traits_by_household():
    whole = HOMES.assign(price=1.02 ** (HOMES["year"] - 2009), educ=HOMES["household"] % 2)
    prices, traits = (
        whole[names].drop_duplicates() for names in (["year", "price"], ["household", "educ"])
    )
    layout = {"group": "educ"}
    assert not same_rows([prices, HOMES, traits], layout, whole, layout).notices
    unpriced = HOMES.assign(price=whole["price"].mask(HOMES["year"] == 2009))
    panel = same_rows([HOMES, prices[1:]], expected=unpriced)
    assert_only_notice(panel, "column_in_some_files", column="price", rows=120)
    with refused("the year 2009 appears twice"):
        load_panel([HOMES, pd.concat([prices, prices.assign(price=5)])])


def test_a_filter_in_one_file_chooses_the_rows_of_all():
    items = pd.concat([SPENDING.assign(item="all"), SPENDING.assign(item="tea", consumption=1)])
    family = FAMILY.assign(urban=FAMILY["household"] % 2)
    rules = [{"column": "item", "values": "all"}, {"column": "urban", "values": 1}]
    panel = same_rows([family, items], {"filters": rules}, HOMES.query("household % 2 == 1"))
    assert not panel.notices
    assert dropped(panel)["its match in another file was left out above"] == len(HOMES) // 2


def test_ids_match_without_their_leading_zeros(tmp_path):
    padded = SPENDING.assign(household=SPENDING["household"].map("{:04d}".format))
    panel = same_rows([write(FAMILY, tmp_path / "f.dta"), write(padded, tmp_path / "s.csv")])
    assert_only_notice(panel, "ids_matched_unpadded", first="0001", second="1")
    with refused("the files match in no row"):
        load_panel([FAMILY, SPENDING.assign(household=SPENDING["household"] + 1000)])


def test_each_file_keeps_its_own_labels_and_decimal_mark(tmp_path):
    rows = HOMES.assign(educ=np.where(HOMES["household"] % 2, "low", "high"))
    first, second, *rest = (wave for _, wave in rows.groupby("year"))
    for name, wave, order in (("a", first, ["low", "high"]), ("b", second, ["high", "low"])):
        write(wave.assign(educ=pd.Categorical(wave["educ"], order)), tmp_path / f"{name}.dta")
    saved(
        tmp_path, "Survey of households\n\n" + pd.concat(rest).to_csv(sep=";", decimal=","), "c.csv"
    )
    same_rows(tmp_path / "*", {"group": "educ"}, rows, {"group": "educ"})


def test_a_fault_names_its_own_file_and_row(tmp_path):
    spending = SPENDING.astype({"consumption": object})
    spending.loc[spending.query("year == 2011").index[4], "consumption"] = "plenty"
    with refused("s2011.csv, row 6, column 'consumption': 'plenty'"):
        load_panel([FAMILY, *by_wave(tmp_path, spending, "s{year}.csv")])


def test_a_column_with_another_name_in_each_wave(tmp_path):
    def renamed(wave, year):
        # In 2010, the old name is in use for something else.
        new = {"kids": "q7", "household": "hhid"}
        return (
            wave.rename(columns=new).assign(q5=1)
            if year == 2010
            else wave.rename(columns={"kids": "q5"})
        )

    paths = by_wave(tmp_path, HOMES, "hh{year}.csv", renamed)
    wide = {"kids": dict.fromkeys(range(2009, 2013), "q5") | {2010: "q7"}}
    with refused("hh2010.csv: no column 'household'"):
        load_panel(paths, {"wide": wide})
    wide["household"] = {2010: "hhid"}
    assert not same_rows(paths, {"wide": wide}).notices
    del wide["kids"][2010]
    with refused("hh2010.csv: no column 'kids', which the files of other waves have"):
        load_panel(paths, {"wide": wide})


@pytest.mark.parametrize("spelling", ["{name}{year}", "{name}_{short:02d}", "fam{year}_{name}"])
def test_columns_that_carry_their_file_s_wave(tmp_path, spelling):
    def marked(wave, year):
        names = {one: spelling.format(name=one, year=year, short=year % 100) for one in wave}
        return wave.rename(columns=names).assign(age2=wave["age"] ** 2)

    assert not same_rows(by_wave(tmp_path, HOMES, "hh{year}.csv", marked)).notices


def test_files_that_disagree_are_refused():
    assert not same_rows([FAMILY, HOMES.drop(columns="kids")]).notices
    with refused("two files differ in column 'age'"):
        load_panel([FAMILY, HOMES.drop(columns="kids").assign(age=HOMES["age"] + 3)])


def test_nothing_is_left_out_in_silence(tmp_path):
    paths = by_wave(tmp_path, HOMES, "hh{year}.csv")
    panel = same_rows([*paths, saved(tmp_path, "%PDF", "codebook.pdf")])
    assert_only_notice(panel, "files_left_out", files=["codebook.pdf"])
    panel = same_rows([FAMILY, SPENDING.query("year < 2012")], expected=HOMES.query("year < 2012"))
    assert_only_notice(panel, "unmatched_rows", need="consumption", rows=120, waves=[2012])
    assert dropped(panel)["no match in a file with consumption"] == 120
    waves = [HOMES.query("year < 2011").assign(urban=1), HOMES.query("year >= 2011")]
    rule = {"filters": {"column": "urban", "values": 1}}
    assert_notice(same_rows(waves, rule), "partial_filter", name="urban", files=["DataFrame 2"])
    empty = [waves[0], waves[1].assign(kids=np.nan)]
    panel = same_rows(empty, expected=pd.concat(empty))
    assert_notice(panel, "empty_column", column="kids", file="DataFrame 2")
    with refused("none matches it as a pattern"):
        load_panel(tmp_path / "*.dta")


def test_cross_sections_need_no_ids_to_be_stacked(tmp_path):
    rows, layout = (
        HOMES.drop(columns="household").sort_values("year", kind="stable"),
        {"cross_sections": True},
    )
    same_rows(by_wave(tmp_path, rows, "cex{year}.csv"), layout, rows, layout)


def test_a_quarterly_file_beside_a_yearly_one():
    quarters = pd.concat(
        SPENDING.assign(quarter=q, consumption=SPENDING["consumption"] * q) for q in (1, 2, 3, 4)
    )
    assert_notice(same_rows([FAMILY, quarters]), "rows_within_years", frequency="quarterly")


@pytest.mark.slow
def test_the_command_the_api_and_the_config(tmp_path):
    paths = by_wave(tmp_path, HOMES, "survey_{year}.csv")
    result = eb.bounds(tmp_path / "survey_*.csv")
    assert result.name == "survey"
    pd.testing.assert_frame_equal(result.inequality, eb.bounds(HOMES, name="survey").inequality)
    with refused("would overwrite the data"):
        result.save(paths[2])
    done = subprocess.run([*COMMAND, "bounds", *paths], capture_output=True, text=True, check=True)
    assert (done.stdout, done.stderr) == (exports.whole(result, "table", "flag"), "")
    for path in (str(tmp_path / "survey_*.csv"), list(map(str, paths))):
        assert PanelSource.parse({"path": path}, "config").files() == paths


def test_waves_in_different_formats_under_one_name(tmp_path):
    paths = by_wave(tmp_path, HOMES.query("year < 2012"), "{year}/hh.dta")
    paths += by_wave(tmp_path, HOMES.query("year == 2012"), "{year}/hh.txt")
    assert not same_rows(bundle(paths, tmp_path / "all.zip")).notices


@pytest.mark.slow
def test_a_terminal_is_told_which_file_is_being_read(tmp_path):
    paths = by_wave(tmp_path, HOMES, "hh[red]{year}.csv")
    slow = "from eulerbounds.surveys.assembly import reading; reading.SLOW_BYTES = 0; "
    screen, terminal = os.openpty()
    command = [*COMMAND[:2], slow + COMMAND[2], "bounds", *paths, "--format", "json"]
    settings = os.environ | {"TERM": "xterm", "COLUMNS": "100"}
    with subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=terminal, env=settings):
        os.close(terminal)
        shown = b""
        with suppress(OSError):  # Linux ends a terminal so.
            while more := os.read(screen, 4096):
                shown += more
    os.close(screen)
    assert b"Reading file 3 of 4: hh[red]2011.csv" in shown
    assert b"Estimating the bounds from 480 rows" in shown


def test_ids_that_one_wave_s_spreadsheet_has_grouped(tmp_path):
    rows = HOMES.assign(household=HOMES["household"] + 950)

    def grouped(wave, year):
        return wave.assign(
            household=wave["household"].map(("{:,}" if year == 2010 else "{}").format)
        )

    same_rows(by_wave(tmp_path, rows, "hh{year}.csv", grouped), expected=rows)


@pytest.mark.parametrize("joint", ["", "_"])
def test_files_and_columns_that_start_with_their_wave_s_letter(tmp_path, joint):
    years = dict(zip("abcd", range(2009, 2013), strict=True))
    for letter, year in years.items():
        wave = HOMES[HOMES["year"] == year].drop(columns="year").set_index("household")
        write(wave.add_prefix(letter + joint).reset_index(), tmp_path / f"{letter}{joint}hh.dta")
    assert not same_rows(tmp_path / "*", {"years": years}).notices


def test_a_household_that_repeats_in_one_file_leaves_all():
    early, late = HOMES.query("year < 2011"), HOMES["year"] >= 2011
    spending = pd.concat([SPENDING[late], SPENDING[late].head(1).assign(consumption=5000)])
    files = [early, FAMILY[late], spending]
    panel = same_rows(files, {"drop_repeats": True}, HOMES.query("household > 1"))
    assert len(panel.rows) + sum(dropped(panel).values()) == sum(map(len, files))


def test_a_file_of_prices_cannot_stand_for_the_households():
    monthly = pd.DataFrame({"year": pd.date_range("2009", periods=48, freq="MS"), "price": 1.0})
    with refused("Give it one row for each year"):
        load_panel([HOMES, monthly])
    with refused("no row has 'household' and 'year'"):
        load_panel([HOMES.assign(household=np.nan), monthly[::12]])

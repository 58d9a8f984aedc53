"""Years come out the same however time is written."""

import numpy as np
import pandas as pd
import pyreadstat
import pytest

from eulerbounds.surveys.load import load_panel
from survey_files import ROWS, assert_same_panel, blank, coded, refused, stata
from synthetic import synthetic_panel
from worded import assert_notice, assert_only_notice, codes

# The first and the last day of a year, by turns, so that being a day off shows.
DATES = pd.to_datetime(
    ROWS["year"].astype(str) + np.where(ROWS["household"] % 2, "-01-01", "-12-31")
)


@pytest.mark.parametrize("unit", ["tc", "td", "tw", "tm", "tq", "th", "ty"])
def test_every_stata_date_format(tmp_path, unit):
    # Stata has 52 weeks, and pandas would write a 53rd.
    dates = DATES - pd.to_timedelta(6 * (DATES.dt.day == 31) * (unit == "tw"), "D")
    path = stata(tmp_path, ROWS.assign(year=dates), convert_dates={"year": unit})
    assert not assert_same_panel(path).notices


DAYS = (DATES - pd.Timestamp("1960-01-01")).dt.days.astype(float)
SPSS_SECONDS = 86_400 * (DAYS + 137_775)


@pytest.mark.parametrize(
    ("writer", "shown_as", "stored"),
    [
        ("dta", "%tdDD/NN/CCYY", DAYS),
        ("dta", "%d", DAYS),
        ("dta", "%-td", DAYS),
        ("dta", "%tC", 86_400_000 * DAYS + 25_000),
        ("dta", "%tg", ROWS["year"]),
        ("dta", "%td", ROWS["year"]),
        ("sav", "DATE11", SPSS_SECONDS),
        ("sav", "QYR8", SPSS_SECONDS),
        ("sav", "MOYR8", SPSS_SECONDS),
        ("xport", "DATE9.", DAYS),
        ("xport", "YYQ6.", DAYS),
        ("xport", "DTDATE9.", 86_400 * DAYS),
    ],
)
def test_further_date_formats(tmp_path, writer, shown_as, stored):
    path = tmp_path / f"panel.{writer.replace('xport', 'xpt')}"
    write = getattr(pyreadstat, f"write_{writer}")
    write(ROWS.assign(year=stored), str(path), variable_format={"year": shown_as})
    assert not assert_same_panel(path).notices


@pytest.mark.slow
@pytest.mark.parametrize(
    "spelling",
    [
        *("%Y-%m-%d", "%Y-%m-%dT23:30:00+02:00", "%d/%m/%Y", "%m/%d/%Y", "%d.%m.%Y", "%d%b%Y"),
        *("%B %d, %Y", "%b %Y", "%Y-%m", "%Ym%m", "%Yq3", "Q3 %Y", "%Y%m", "%Y%m%d", "%Y3", "FY%Y"),
    ],
)
def test_dates_as_text(spelling):
    assert not assert_same_panel(ROWS.assign(year=DATES.dt.strftime(spelling))).notices


@pytest.mark.parametrize("spelling", ["{0}-{2:02}", "{0}/{1}", "{0}{2:02}"])
def test_a_season_counts_as_the_year_in_which_it_starts(spelling):
    rows = ROWS.assign(year=ROWS["year"] + 9)
    seasons = rows["year"].map(lambda year: spelling.format(year, year + 1, (year + 1) % 100))
    assert_same_panel(rows.assign(year=seasons), expected=rows)


def test_dates_with_a_gap_and_a_filter_by_year(tmp_path):
    path = tmp_path / "panel.dta"
    rows = coded("year", None, ROWS.assign(year=DAYS.astype("Int32")))
    pyreadstat.write_dta(rows, str(path), variable_format={"year": "%td"})
    assert not assert_same_panel(path, expected=blank("year")).notices
    for source in (path, ROWS.assign(year=DATES.astype(str))):
        for rule in ({"values": [2001, 2002]}, {"min": 2001, "max": 2002}):
            kept = load_panel(source, {"filters": {"column": "year", **rule}}).rows
            assert set(kept["year"]) == {2001, 2002}


@pytest.mark.parametrize(
    ("origin", "shift"), [("1899-12-30", 0), ("1960-01-01", 0), ("1960-01-01", -20)]
)
def test_dates_that_lost_their_format(origin, shift):
    days = (DATES + pd.DateOffset(years=shift) - pd.Timestamp(origin)).dt.days
    expected = ROWS.assign(year=ROWS["year"] + shift)
    panel = assert_same_panel(ROWS.assign(year=days), expected=expected)
    assert_only_notice(panel, "days_as_dates", origin=origin)


def test_a_business_calendar_is_refused(tmp_path):
    path = tmp_path / "panel.dta"
    pyreadstat.write_dta(ROWS.assign(year=DAYS), str(path), variable_format={"year": "%tbsimple"})
    with refused("counts the days of a business calendar"):
        load_panel(path)


def test_one_placeholder_date_gets_a_warning():
    dates = pd.to_datetime(YEARLY["year"].astype(str)).mask(YEARLY.index == 3, "1900-01-01")
    panel = load_panel(YEARLY.assign(year=dates))
    assert_only_notice(panel, "age_jumps", pairs=1, all_pairs=480)
    assert list(panel.rows.groupby("household").size()) == [1, 8] + [9] * 59


def test_waves_that_are_labelled_with_their_years(tmp_path):
    labels = {"year": {wave: f"Wave {wave} ({1999 + wave})" for wave in range(1, 7)}}
    assert_same_panel(stata(tmp_path, ROWS.assign(year=ROWS["year"] - 1999), labels))


@pytest.mark.parametrize("offset", [0, 1900, 2000])
def test_two_digit_years_across_2000(offset):
    rows = ROWS.assign(year=ROWS["year"] - 3)
    panel = assert_same_panel(rows.assign(year=rows["year"] % 100), {"year_offset": offset}, rows)
    assert_only_notice(panel, "two_digit_years", first=1997, last=2002)
    dates = "15/06/" + (rows["year"] % 100).map("{:02}".format)
    assert_same_panel(rows.assign(year=dates), {"year_offset": offset}, rows)


def test_short_and_full_years_do_not_mix():
    with refused("'99' is not written like the other years"):
        load_panel(coded("year", 99))


YEARLY = synthetic_panel(households=60, waves=9)


@pytest.mark.parametrize("kept", [[0, 2, 4, 6, 8], [0, 1, 2, 4, 6, 8], [0, 3, 6]])
@pytest.mark.parametrize("spelling", ["{}", "wave {}"])
def test_ages_show_how_far_apart_numbered_waves_are(kept, spelling):
    rows = YEARLY[(YEARLY["year"] - 2000).isin(kept)]
    names = {2000 + year: spelling.format(wave) for wave, year in enumerate(kept, 1)}
    numbered = rows.assign(year=rows["year"].map(names))
    panel = assert_same_panel(numbered, {"year_offset": 1999}, rows)
    assert_only_notice(panel, "waves_by_ages", apart=sorted(set(np.diff(kept))))
    stated = {"years": {name: year for year, name in names.items()}}
    assert not assert_same_panel(numbered, stated, rows).notices


def test_yearly_wave_numbers_and_years_before_an_event_stay():
    for start in (1, -4):
        rows = YEARLY.assign(year=YEARLY["year"] - 2000 + start)
        assert not assert_same_panel(rows, {"year_offset": 2000 - start}, YEARLY).notices


def test_a_gap_that_was_stated_in_waves_still_works():
    rows = YEARLY.query("year % 2 == 0").eval("year = (year - 1998) // 2")
    assert load_panel(rows, {"wave_gap": 2}).wave_gap == 2
    stated = load_panel(rows, {"wave_gap": 1})
    assert stated.wave_gap == 1
    assert_notice(stated, "waves_as_years", apart=[2])
    assert list(stated.rows["year"]) == list(rows["year"])


def test_a_wave_that_years_does_not_list_is_refused():
    with refused("'2002' is not under `years`"):
        load_panel(ROWS, {"years": {2000: 1990, 2001: 1992}})


def quarterly(quarters=4):
    """Each year's row, and after it those of later quarters, which must not be used."""
    rows = pd.concat(
        YEARLY.assign(quarter=quarter + 1, consumption=YEARLY["consumption"] * (1 + quarter))
        for quarter in range(quarters)
    )
    return rows.reset_index(drop=True)


@pytest.mark.parametrize(
    "spelt",
    [
        lambda rows: rows["year"].astype(str) + "Q" + rows["quarter"].astype(str),
        lambda rows: rows["year"] + (rows["quarter"] - 1) / 4,
        lambda rows: pd.to_datetime(
            {"year": rows["year"], "month": 3 * rows["quarter"], "day": 1 + rows.index % 28}
        ),
        lambda rows: 4 * (rows["year"] - 2000) + rows["quarter"] - 1,
    ],
)
def test_a_quarterly_panel_gives_its_yearly_rows(spelt):
    rows = quarterly()
    panel = load_panel(rows.assign(year=spelt(rows)))
    expected = load_panel(YEARLY).rows
    pd.testing.assert_frame_equal(panel.rows.eval("year = year % 2000 + 2000"), expected)
    assert panel.drops[-1] == ("between a household's yearly rows", 3 * len(YEARLY))
    assert_notice(panel, "rows_within_years", frequency="quarterly")


def test_quarters_that_cannot_be_used_are_told_why():
    rows = quarterly()
    with refused("name that column as `quarter` or `month`"):
        load_panel(rows.rename(columns={"quarter": "visit"}))
    assert len(load_panel(rows, {"filters": {"column": "quarter", "values": 1}}).rows) == len(
        YEARLY
    )
    with refused("No household has two rows a year apart"):
        load_panel(rows.query("year == 2000").eval("year = year + (quarter - 1) / 4"))


def test_interviews_around_new_year_keep_their_wave():
    late = (ROWS["year"] == 2002) & (ROWS["household"] % 3 == 0)
    dates = pd.to_datetime(ROWS["year"].astype(str) + "-12-10") + pd.to_timedelta(40 * late, "D")
    assert codes(assert_same_panel(ROWS.assign(year=dates))) == ["years_from_first_date"]


def test_a_birth_year_or_date_in_place_of_the_age():
    born = ROWS.assign(born=ROWS["year"] - ROWS["age"]).drop(columns="age")
    assert not assert_same_panel(born, {"birth_year": "born"}).notices
    assert load_panel(born, {"birth_year": "born"}).columns["age"] == "year - born"
    panel = assert_same_panel(born, {"age": "born"})
    assert_only_notice(panel, "age_is_birth_year", asked_as="born")
    assert_same_panel(born.assign(born=born["born"].astype(str) + "-03-01"), {"age": "born"})
    assert_same_panel(coded("born", 9999, born), {"birth_year": "born"}, blank("age"))
    with refused("a birth year needs calendar years"):
        load_panel(born.eval("year = year - 1999"), {"birth_year": "born"})


def test_an_age_that_stands_still_gets_a_warning():
    rows = YEARLY.eval("age = age - year + 2000")
    panel = load_panel(rows)
    assert_only_notice(panel, "ageing_at_odd_pace", pace=0)
    assert list(panel.rows["age"]) == list(rows["age"])
    assert panel.rows["household"].nunique() == 60

"""The table by wave, and the waves, filters and copies that are named. All data is synthetic."""

import numpy as np
import pandas as pd
import pytest
import statsmodels.formula.api as smf

from eulerbounds.api.bounds import bounds
from eulerbounds.api.load import load
from eulerbounds.errors import InputError
from eulerbounds.surveys.load import load_panel
from household_files import HOMES, MEMBERS, PEOPLE, SPENDING, by_wave, same_rows, write
from synthetic import cross_sections, synthetic_panel
from worded import codes, notice_of

ROWS = synthetic_panel()
SURVEYS = cross_sections(6000, range(2000, 2006))
ROSTER = {"members": MEMBERS}


def in_2003(rows, **changes):
    odd = rows["year"] == 2003
    return rows.assign(
        **{name: rows[name].mask(odd, rows.eval(new)) for name, new in changes.items()}
    )


def table_of(panel):
    return pd.DataFrame(panel.waves).set_index(["role", "year"])


def test_the_means_are_those_of_a_regression_on_wave_and_age():
    rows = ROWS.sample(frac=0.8, random_state=0)
    fit = smf.ols("np.log(consumption) ~ C(year) + C(age)", rows).fit()
    expected = [np.exp(fit.predict(rows.assign(year=year)).mean()) for year in range(2000, 2006)]
    assert list(table_of(load_panel(rows)).loc["consumption", "mean"]) == pytest.approx(expected)


def test_the_counts_are_those_of_the_files():
    people = PEOPLE.assign(
        sex=PEOPLE["sex"].mask((PEOPLE["household"] < 8) & (PEOPLE["year"] == 2010), 1)
    )
    table = table_of(load_panel([people, SPENDING], ROSTER))
    counts = table.loc["kids"]
    assert list(counts["rows_read"]) == list(pd.concat([people, SPENDING]).groupby("year").size())
    assert list(counts["rows_kept"]) == [120, 113, 120, 120]
    assert list(counts["rows_lost"]) == [0, 7, 0, 0]
    assert counts["main_loss"][2010] == "household with no wife"
    children = (people["years"] < 18).groupby(people["year"]).mean()
    assert list(table.loc["share of children", "mean"]) == pytest.approx(list(children))


@pytest.mark.parametrize("of_cohorts", [False, True])
@pytest.mark.parametrize(
    ("role", "change", "code"),
    [
        ("kids", "kids + 1", "wave_counts_otherwise"),
        ("consumption", "consumption / 12", "wave_off_level"),
        ("weight", "weight * 100", "wave_off_level"),
        ("group", "1 - group", "wave_coded_otherwise"),
    ],
)
def test_a_wave_that_stands_out_is_named(of_cohorts, role, change, code):
    rows = SURVEYS if of_cohorts else ROWS
    rows = rows.assign(weight=2.0, group=1 * (rows.index // 6 % 5 == 0))
    layout = {"cross_sections": of_cohorts, "weight": "weight"}
    assert codes(load_panel(rows, layout)) == []
    panel = load_panel(in_2003(rows, **{role: change}), layout)
    values = notice_of(panel, code).values
    assert (values["waves"], values["columns"]) == ([2003], [role])
    assert list(table_of(panel).query("stands_out").index) == [(role, 2003)]


@pytest.mark.parametrize("seed", range(10))
def test_chance_and_a_real_fall_in_fertility_name_no_wave(seed):
    """From 5 children to 2.5 in twenty years, which is about as fast as any country's fall."""
    rng = np.random.default_rng(seed)
    rows = cross_sections(int(rng.integers(200, 8000)), [1990, 1991, 1996, 2000, 2010], seed=seed)
    rows["kids"] = rng.poisson(5 * 0.5 ** ((rows["year"] - 1990) / 20))
    assert not table_of(load_panel(rows, {"cross_sections": True}))["stands_out"].any()
    small = synthetic_panel(seed, households=int(rng.integers(20, 200)))
    assert not table_of(load_panel(small))["stands_out"].any()


def test_no_wave_of_the_cex_stands_out(project):
    panel = load_panel(project / "data/cex/cex_1980_1992.parquet", "cex")
    assert not table_of(panel)[["stands_out", "loss_stands_out"]].any(axis=None)


def test_no_wave_of_the_psid_stands_out(shared):
    table = table_of(load_panel(shared / "data/psid_1998_2008.dta", "bps2016"))
    assert not table[["stands_out", "loss_stands_out"]].any(axis=None)


def test_a_wave_that_loses_its_wives_is_named_even_if_nothing_is_left():
    recoded = PEOPLE.assign(sex=PEOPLE["sex"] - (PEOPLE["year"] == 2011))
    panel = load_panel([recoded, SPENDING], ROSTER)
    values = notice_of(panel, "wave_loses_rows").values
    assert (values["waves"], values["columns"]) == ([2011], ["sex", "relation"])
    with pytest.raises(InputError) as refusal:
        load_panel([PEOPLE.assign(sex=PEOPLE["sex"] - (PEOPLE["year"] > 2009)), SPENDING], ROSTER)
    assert notice_of(refusal.value, "wave_loses_rows").values["waves"] == [2010, 2011, 2012]


def test_the_result_keeps_the_table_and_drops_roles_that_it_does_not_use(tmp_path):
    rows = in_2003(ROWS.assign(family_size=ROWS["kids"] + 2), family_size="family_size + 3")
    bounds(rows).save(tmp_path / "result.json")
    result = load(tmp_path / "result.json")
    assert set(result.waves["role"]) == {"age", "kids", "consumption"}
    assert notice_of(result, "wave_counts_otherwise").severity == "note"
    counted = bounds(rows, count_everyone=True)
    assert notice_of(counted, "wave_counts_otherwise").severity == "warning"
    assert counted.details().count("*") == 1


def test_a_filter_that_drops_nothing_or_drops_blanks():
    rows = in_2003(ROWS.assign(here=1.0, blank=np.nan), here="blank")
    idle = load_panel(ROWS, {"filters": [{"column": "age", "max": 90}]})
    assert codes(idle) == ["idle_filter"]
    blank = load_panel(rows, {"filters": [{"column": "here", "values": [1]}]})
    assert notice_of(blank, "blank_in_a_filter").values == {
        "name": "here",
        "rows": 400,
        "waves": [2003],
    }


def test_a_filter_names_calendar_years_however_they_are_coded():
    layout = {"year_offset": 1900, "filters": [{"column": "year", "max": 2003}]}
    same_rows(ROWS.eval("year = year - 1900"), layout, ROWS.query("year <= 2003"))


def test_rows_given_twice_count_once_but_twins_do_not():
    layout, last = {"cross_sections": True}, SURVEYS.query("year == 2005")
    for again in (last, last.sample(frac=1, random_state=0)):
        panel = load_panel([SURVEYS, again], layout)
        assert len(panel.rows) == len(SURVEYS)
        assert notice_of(panel, "given_twice").values["waves"] == [2005]
    nameless = PEOPLE.drop(columns="number")
    same_rows([nameless, nameless.query("year == 2010"), SPENDING], ROSTER)
    twins = nameless.query("years == 3")
    found = load_panel(
        [pd.concat([nameless, twins.sample(frac=1, random_state=1)]), SPENDING], ROSTER
    )
    assert found.rows["kids"].sum() == HOMES["kids"].sum() + len(twins)


def test_a_head_aged_zero_is_no_child_and_an_infant_is():
    is_head = (PEOPLE["relation"] == 1) & (PEOPLE["sex"] == 1) & (PEOPLE["household"] % 9 == 0)
    panel = same_rows([PEOPLE.assign(years=PEOPLE["years"].mask(is_head, 0)), SPENDING], ROSTER)
    assert notice_of(panel, "adults_aged_zero").values["rows"] == is_head.sum()
    same_rows(
        [PEOPLE.assign(years=PEOPLE["years"].astype(str).replace("0", "<1")), SPENDING], ROSTER
    )


def test_a_control_in_words_or_with_a_code():
    works, layout = ROWS.index % 2, {"controls": {"works": [0, 0.1]}}
    worded = load_panel(ROWS.assign(works=np.where(works, "Yes", "no")), layout)
    assert list(worded.rows["control works"]) == list(works)
    coded = load_panel(ROWS.assign(works=np.where(ROWS.index < 5, 9, works)), layout)
    assert list(coded.rows["control works"].isna()) == list(ROWS.index < 5)
    counts = load_panel(ROWS.assign(works=ROWS.index % 10), layout)
    assert counts.rows["control works"].max() == 9


def test_ids_that_r_wrote_as_powers_of_ten(tmp_path):
    rows = HOMES.eval("household = household + 99_950")
    spelt = rows.assign(household=rows["household"].astype(str).replace("100000", "1e+05"))
    files = [spelt.drop(columns="consumption"), rows[["household", "year", "consumption"]]]
    assert not same_rows(files, expected=rows).notices


def test_years_of_the_name_and_the_folder_that_disagree(tmp_path):
    rows = ROWS.query("year % 2 == 0").eval("year = year + 10")
    files = by_wave(tmp_path, rows, "{year}/hh.csv")
    files = [
        file.rename(file.with_name(f"hh_{2019 + place}.csv")) for place, file in enumerate(files)
    ]
    with pytest.raises(InputError):
        load_panel(files)
    same_rows(files, {"years": {year: year for year in (2010, 2012, 2014)}}, rows)
    by_release = [
        write(wave.drop(columns="year"), tmp_path / f"release{2019 + year // 2014}/hh{year}.csv")
        for year, wave in rows.groupby("year")
    ]
    same_rows(by_release, expected=rows)


def test_a_pair_without_an_earlier_age_and_high_inflation():
    ageless = ROWS.assign(age=ROWS["age"].mask((ROWS["year"] == 2000) & (ROWS["household"] < 131)))
    assert not load_panel(ageless).notices
    alone = ageless.assign(consumption=ROWS["consumption"] * np.where(ageless["age"] > 0, 1, 0.7))
    assert notice_of(load_panel(alone), "no_age_a_wave_before").values == {"pairs": 30}
    assert not load_panel(
        ROWS.eval("price = 10.0 ** (year - 2000)").eval("consumption = consumption * price")
    ).notices


def test_numpy_s_values_and_booleans_in_filters_and_missing():
    rows = ROWS.assign(
        married=ROWS["household"] % 3 > 0, kids=ROWS["kids"].mask(ROWS.index < 4, 25)
    )
    expected = rows.assign(kids=rows["kids"].mask(ROWS.index < 4)).query("married")
    for married in (rows["married"], 1 * rows["married"]):
        for yes in (True, np.True_, np.int64(1)):
            layout = {
                "filters": [{"column": "married", "values": [yes]}],
                "missing": {"kids": np.array([25])},
            }
            same_rows(rows.assign(married=married), layout, expected)
    assert bounds(rows, **layout).flow["dropped"][1] == (~rows["married"]).sum()

"""The habit estimator on a user's panel."""

import numpy as np
import pandas as pd
import pytest

import eulerbounds as eb
from eulerbounds.exhibits.table import MISSING
from eulerbounds.studies.habits.estimator.gmm import fit
from eulerbounds.studies.habits.exhibits.tables import panel_estimates
from habit_panels import EASY, SOURCE, WITH_CHILDREN, panel_of, windows_of


@pytest.fixture(scope="module")
def rows():
    return panel_of(WITH_CHILDREN, noise=0.01, households=600)


def estimates(data, **options):
    return eb.habits(data, **options).estimates["estimate"].to_numpy()


def test_a_file_in_any_order_and_prices_gives_the_estimates_of_its_real_rows(rows, tmp_path):
    price = 1.1 ** (rows["year"] - 2000)
    nominal = rows.assign(
        consumption=1e4 * price * rows["consumption"], income=price * rows["income"], price=price
    )
    file = tmp_path / "survey.dta"
    nominal.rename(columns={"gross_return": "r"}).sample(frac=1, random_state=0).to_stata(file)
    result, expected = eb.habits(file, gross_return="r"), fit(windows_of(rows, ["kids"]), "default")
    assert list(result.estimates["parameter"]) == ["rho", "alpha", "beta", "sigma2", "theta_kids"]
    assert list(result.estimates["estimate"]) == pytest.approx(expected.estimate, rel=1e-5)
    assert list(result.estimates["se"]) == pytest.approx(expected.se, rel=1e-4)
    assert result.fits.loc[0, ["households", "windows", "freedom"]].tolist() == [600, 6000, 1]
    assert "gross_return: r" in str(result)
    assert ("UNRELIABLE" in str(result)) == result.fits["unreliable"][0]


def test_nothing_is_differenced_across_a_hole(rows):
    hole = (rows["household"] <= 100) & (rows["year"] == 2021)
    absent = eb.habits(rows[~hole])
    blank = eb.habits(rows.assign(consumption=rows["consumption"].mask(hole)))
    assert absent.fits["windows"][0] == blank.fits["windows"][0] == 6000 - 4 * 100
    pd.testing.assert_frame_equal(absent.estimates, blank.estimates)
    assert "5,600 of 6,000 windows are used (no positive real consumption: 400)" in str(
        blank.warnings
    )


@pytest.mark.slow
def test_groups_measures_and_weights(rows):
    group = np.select([rows["household"] <= 20, rows["household"] % 2 == 0], ["few", "even"], "odd")
    both = rows.assign(group=group, twice=2 * rows["consumption"])
    result = eb.habits(both, consumption={"c": "consumption", "twice": "twice"})
    assert list(result.fits["group"]) == ["even", "odd"] * 2
    assert any("No estimate for c, few: 20 households" in text for text in result.warnings)
    even = result.estimates.query("group == 'even'")["estimate"].to_numpy()
    assert even[:5] == pytest.approx(even[5:], rel=1e-5)
    # Households of almost no weight still count in the centring of the covariance.
    for others, tolerance in ((0, 1e-4), (1e-9, 0.01)):
        weighted = rows.assign(w=np.where(group == "even", 7, others))
        assert estimates(weighted, weight="w") == pytest.approx(even[:5], rel=tolerance)


def test_a_period_of_two_years_and_a_shifter_in_place_of_children(rows):
    stretched = rows.assign(year=2 * rows["year"] - 2030, age=2 * rows["age"] - 40)
    assert estimates(stretched, period=2) == pytest.approx(estimates(rows))
    result = eb.habits(rows.assign(size=2 + 2 * rows["kids"], kids=0), shifters=["size"])
    assert result.estimates["estimate"].iloc[-1] == pytest.approx(estimates(rows)[-1] / 2, rel=1e-4)
    assert any("children never changes" in text for text in result.warnings)


@pytest.mark.parametrize(
    ("change", "options", "message"),
    [
        (lambda r: r.drop(columns="gross_return"), {}, "no household returns"),
        (lambda r: r, {"gross_return": "rate"}, "(?s)no household returns.*no column 'rate'"),
        (lambda r: r.assign(gross_return=1.03), {}, "the same return in each year"),
        (lambda r: r.eval("gross_return = 1 + year % 3 / 50"), {}, "the same return in each year"),
        (lambda r: r.eval("gross_return = 1 + household / 9000"), {}, "must change over time"),
        (lambda r: r.eval("gross_return = gross_return - 1"), {}, "median `gross_return` is 0.05"),
        (lambda r: r.eval("gross_return = 100 * gross_return"), {}, "such as 1.03 for 3%"),
        (lambda r: r.drop(columns="income"), {}, "no income"),
        (lambda r: r.query("year < 2018"), {}, "No household has four adjacent waves"),
        (lambda r: r.query("year % 4 > 0"), {}, "across a hole"),
        (lambda r: r.query("year % 2 > 0"), {}, "set `period` to 2"),
        (lambda r: r.query("household < 30"), {}, "29 households .* 50 are needed"),
        (lambda r: r, {"shifters": "age"}, "'age' changes alike in every window"),
        (lambda r: r, {"shifters": "kids"}, "may repeat another"),
        (lambda r: r, {"shifters": "helth"}, "helth"),
        (lambda r: r.assign(consumption=0.0), {}, "consumption"),
        (lambda r: r, {"noise": "unknown"}, "beta is not identified"),
        (lambda r: r, {"noise": 0.1, "estimator": "no_error"}, "noise has no effect"),
        (lambda r: r, {"estimater": "source"}, "Did you mean 'estimator'"),
    ],
)
def test_a_panel_that_cannot_identify_the_model_is_told_why(rows, change, options, message):
    with pytest.raises(eb.InputError, match=message):
        eb.habits(change(rows), **options)


def test_a_value_that_overflows_gives_no_clean_estimate(rows):
    wild = rows.assign(consumption=rows["consumption"].mask(rows.index == 5, 1e-200))
    with pytest.raises(eb.InputError, match="overflow"):
        eb.habits(wild)
    assert estimates(wild, trim=0.001)[:3] == pytest.approx(estimates(rows)[:3], abs=0.2)


def test_returns_that_are_mostly_common_make_a_fit_unreliable():
    rows = panel_of(EASY, households=300)
    common = rows.groupby("year")["gross_return"].transform("first")
    result = eb.habits(rows.assign(gross_return=common + (rows["gross_return"] - 1.05) / 20))
    assert "of the variance of returns is common" in result.fits["doubts"][0]


def test_an_unreliable_fit_says_so_wherever_it_is_shown():
    result = eb.habits(panel_of(SOURCE, noise=0.04), synthetic=True)
    assert result.estimates["unreliable"].all()
    assert "UNRELIABLE" in str(result)
    assert "RRA" not in str(result)
    assert set(result.estimates["panel"]) == {"panel (synthetic)"}
    notes = pd.DataFrame({"panel": [result.name, "other"], "note": [np.nan, "other cannot."]})
    table = panel_estimates(result.estimates, result.fits, notes)
    assert list(table.cells["Status"]) == ["unreliable"] * 4 + ["no estimate"]
    assert table.cells["Estimate"].iloc[-1] == MISSING


def test_the_psid_is_refused_for_both_reasons(shared):
    with pytest.raises(eb.InputError, match=r"(?s)no household returns.*waves are 2 apart"):
        eb.habits(shared / "data/psid_1998_2008.dta", "bps2016")

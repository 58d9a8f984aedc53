"""The paper's own panel: the real CEX, and generated PSID files whose answers are known."""

import numpy as np
import pandas as pd
import pytest

from eulerbounds.api.bounds import bounds
from eulerbounds.errors import InputError
from eulerbounds.pipeline.downloads import find_bpp2008
from eulerbounds.surveys.bpp2008.demand import CEX_COLUMNS, OTHER_PRICES, fit_food_demand
from eulerbounds.surveys.bpp2008.sample import select_sample
from eulerbounds.surveys.ledger import Ledger
from eulerbounds.surveys.load import load_panel
from eulerbounds.surveys.plain_table import read_columns
from synthetic import synthetic_panel
from worded import codes

PRICES = pd.DataFrame(
    np.random.default_rng(0).uniform(80, 140, (15, 4)),
    pd.RangeIndex(1978, 1993, name="year"),
    ["pfood", *OTHER_PRICES],
)


def test_the_demand_equation_gives_the_authors_coefficients(shared):
    cex = read_columns(shared / "data/cexall.dta", CEX_COLUMNS).rows
    prices = read_columns(shared / "data/finprice.dta", ["year", *OTHER_PRICES]).rows
    demand = fit_food_demand(cex, prices)
    assert demand.n == 14_430
    found = [*demand.slopes[["constant", "education 2", "education 3"]], demand.shifts["log pf"]]
    assert found == pytest.approx([0.8503, 0.0730, 0.0827, -0.9784], abs=5e-5)
    assert demand.slope_errors["constant"] == pytest.approx(0.151, abs=5e-4)


def food_bought(log_spending, year, born, level, kids, size, region, white):
    """A demand equation with a term of each kind."""
    price = PRICES.loc[year].set_axis(year.index) / 100
    slope = 0.8 + 0.05 * (level == 3) + 0.02 * (kids >= 3) + 0.004 * (1992 - year) * (year >= 1980)
    shift = 0.01 * (year - born) - 0.9 * np.log(price["pfood"]) + 0.3 * np.log(price["ptran"])
    shift += 0.03 * size + 0.1 * white - 0.2 * (level == 2) + 0.15 * (kids == 1)
    shift += 0.07 * (region == 2) + 0.06 * born.between(1950, 1954)
    return np.exp(shift + slope * log_spending) * price["pfood"]


def generated_cex(rows=5000):
    rng = np.random.default_rng(1)
    ranges = {"year": (1980, 1993), "yb": (1920, 1960), "kid": (0, 5), "ncomp": (2, 8)}
    ranges |= {"race": (1, 3), "region": (1, 5), "educh": (1, 8), "wageh": (9000, 50_000)}
    cex = pd.DataFrame({name: rng.integers(*limits, rows) for name, limits in ranges.items()})
    level = cex["educh"].map({1: 1, 2: 1, 7: 1, 3: 2}).fillna(3)
    spending = np.log(cex["wageh"]) + rng.normal(0, 0.2, rows)
    traits = (cex["year"], cex["yb"], level, cex["kid"], cex["ncomp"], cex["region"])
    food = food_bought(spending, *traits, cex["race"] == 1)
    complete = (rng.random(rows) < 0.9).astype(int)
    return cex.assign(
        age=cex["year"] - cex["yb"],
        race=cex["race"].astype(str),
        complete=complete,
        ndur=np.exp(spending) * np.where(complete, 1, 5),
        food=0.7 * food,
        fout=0.3 * food,
        pf=cex["year"].map(PRICES["pfood"]),
        wagew=rng.uniform(5000, 30_000, rows),
        **{"hourh": 40, "weekh": 52, "hourw": 30, "weekw": 50},
    )


@pytest.fixture(scope="module")
def prepared():
    """What data3.dta would hold."""
    rows = synthetic_panel(households=300, waves=15).rename(columns={"household": "person"})
    person, year = rows["person"], rows["year"] - 22
    born = (year - rows["age"] - 1).clip(1920, 1959)
    kids, level = rows["kids"] % 5, 1 + person % 3
    traits = (year, born, level, kids, kids + 2 + person % 2, 1 + person % 4, person % 5 > 0)
    food = food_bought(np.log(rows["consumption"]), *traits).mask(year.isin([1987, 1988]))
    return pd.DataFrame(
        {"person": person, "year": year, "agew": rows["age"], "kids": kids, "educ": level}
        | {"seo": (person % 7 == 0).astype(int), "food": food - 50, "fout": 50, "yb": born}
        | {"lc": np.log(rows["consumption"]).where(food.notna()), "lC": 0.0}
    )


@pytest.fixture(scope="module")
def download(prepared, tmp_path_factory):
    folder = tmp_path_factory.mktemp("raw") / "113270-V1" / "data"
    folder.mkdir(parents=True)
    person, year, level = prepared["person"], prepared["year"], prepared["educ"]
    raw = prepared.drop(columns=["lc", "lC", "yb"]).assign(
        age=year - prepared["yb"] + 1,
        educ=np.where(
            year <= 1989, level.map({1: 3, 2: 5, 3: 6}), level.map({1: 11, 2: 12, 3: 13})
        ),
        fsize=prepared["kids"] + 2 + person % 2,
        state=(person % 4).map({0: 6, 1: 48, 2: 47, 3: 4}),
        race=np.where(person % 5 > 0, 1, 4),
        **{"sex": 1, "fchg": 0, "marit": 1, "y": 30_000},
    )
    divorced = raw.query("person == 101").assign(person=1, marit=4)
    files = {"data": pd.concat([raw, divorced]), "cexall": generated_cex()}
    files |= {"natpr": PRICES[["pfood"]].reset_index(), "finprice": PRICES.reset_index()}
    for name, table in files.items():
        table.to_stata(folder / f"{name}.dta", write_index=False)
    return folder


def test_imputation_recovers_the_spending_that_generated_the_food(download, prepared):
    panel = load_panel(download / "data.dta", "bpp2008")
    kept = prepared.query("seo == 0")
    expected = kept["lc"].where(kept["year"] >= 1980)
    np.testing.assert_allclose(np.log(panel.rows["nondurable"]), expected, atol=1e-5)
    assert ("not always married", 15) in panel.drops


@pytest.mark.slow
def test_the_raw_file_and_the_prepared_file_give_the_same_bounds(download, prepared, tmp_path):
    prepared.to_stata(tmp_path / "data3.dta", write_index=False)
    expected = bounds(tmp_path / "data3.dta", "bpp2008", name="psid")
    early = {"extends": "bpp2008", "bpp2008": {"impute_before_1980": True}}
    found = bounds(download / "data.dta", early, name="psid")
    pd.testing.assert_frame_equal(found.estimates, expected.estimates, atol=1e-5)
    assert found.flow["remaining"][0] == len(prepared) + 15
    assert list(found.intervals["measure"] + " " + found.intervals["group"]) == [
        f"{measure} {group}" for measure in ("food", "nondurable") for group in ("low", "high")
    ]
    assert "imputed_before_1980" in codes(expected)


def test_the_download_is_found_in_sub_folders_and_its_files_are_checked(download, tmp_path):
    source = find_bpp2008(download.parents[1])
    assert set(source.files()) == set(download.iterdir())
    assert find_bpp2008(tmp_path) is None
    (tmp_path / "data.dta").touch()
    with pytest.raises(InputError, match=r"cexall\.dta: no such file"):
        find_bpp2008(tmp_path).check()
    (tmp_path / "deeper").mkdir()
    (tmp_path / "deeper/data3.dta").touch()
    assert find_bpp2008(tmp_path).files() == [tmp_path / "deeper/data3.dta"]


def household(**changes):
    usual = {"person": 1, "year": [1988, 1989, 1990], "age": [41, 42, 43], "sex": 1, "race": 1}
    usual |= {"educ": [4, 4, 12], "fchg": 0, "state": 6, "marit": 1, "y": 1000}
    return pd.DataFrame(usual | changes)


@pytest.mark.parametrize(
    ("changes", "dropped"),
    [
        ({}, {}),
        ({"year": [1987, 1989, 1990]}, {"household has a hole or a single row": 3}),
        ({"person": [1, 1, 2]}, {"household has a hole or a single row": 1}),
        ({"year": [1976, 1977, 1978], "educ": 4, "marit": [2, 2, 1]}, {"before 1978": 2}),
        ({"fchg": [5, 1, 0]}, {}),
        ({"fchg": [0, 2, 0]}, {"head or wife changes": 3}),
        ({"sex": [1, 1, 2]}, {"female head": 1}),
        ({"race": [9, 7, 7]}, {"race unknown": 1}),
        ({"educ": [9, 9, 99]}, {"education unknown": 3}),
        ({"educ": [9, 4, 99]}, {}),
        ({"state": [6, 99, 6]}, {"state unknown": 3}),
        ({"marit": [1, 1, 3]}, {"not always married": 3}),
        ({"y": [1000, 6000, 1200]}, {}),
        ({"y": [1000, 6001, 6001]}, {"income outlier": 3}),
        ({"y": [1000, 199, 199]}, {"income outlier": 3}),
        ({"y": 100}, {"income outlier": 3}),
        ({"age": [30, 31, 32]}, {}),
        ({"age": [30, 31, 31]}, {"head not born in 1920-59": 3}),
        ({"age": [70, 71, 72]}, {"head not born in 1920-59": 3}),
    ],
)
def test_each_selection_rule(changes, dropped):
    rows = select_sample(household(**changes), ledger := Ledger())
    assert {reason: count for reason, count in ledger.drops if count} == dropped
    assert len(rows) == 3 - sum(dropped.values())


def test_age_and_education_are_made_consistent_within_a_household():
    rows = select_sample(household(age=[39, 45, 43], educ=[3, 6, 11]), Ledger())
    assert list(rows["age"]) == [40, 41, 42]
    assert list(rows["educ"]) == [3, 3, 3]

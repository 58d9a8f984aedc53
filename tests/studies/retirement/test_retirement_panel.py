"""A user's own panel: what is read, what is left out, and what is refused."""

import numpy as np
import pandas as pd
import pytest

from eulerbounds.errors import InputError
from eulerbounds.studies.retirement.estimation.likelihood import Likelihood
from eulerbounds.studies.retirement.estimation.panel_file import read_panel
from eulerbounds.studies.retirement.estimation.panel_fit import fit_panel
from eulerbounds.studies.retirement.estimation.synthetic import as_file, synthetic_panel
from eulerbounds.studies.retirement.model.settings import RetirementModel
from eulerbounds.studies.retirement.settings import PanelColumns, PanelFile, PanelFit, Survey

MODEL = RetirementModel().changed(
    grid={"points": 30, "nodes": 2},
    entry={"gaps": [-1], "gap_shares": [1], "high_skilled": [0] * 4, "children": [1] * 3},
)
MONEY = ["wealth", "consumption", "his_offer", "her_offer"]


@pytest.fixture(scope="module")
def rows():
    return synthetic_panel(Survey(model=MODEL, households=150, retirees_offers=False), 0)


def read(table, folder, **options):
    table.to_csv(folder / "panel.csv", index=False)
    return read_panel(folder / "panel.csv", PanelColumns(**options), MODEL)


def total(rows):
    return Likelihood(MODEL, rows)(MODEL.preferences).by_row.sum()


def test_other_names_units_fillers_and_formats_give_the_same_likelihood(rows, tmp_path):
    plain = read(as_file(rows), tmp_path)
    assert (plain.is_synthetic, plain.warnings) == (True, [])
    assert total(plain.rows) == pytest.approx(total(rows), abs=1e-3)
    theirs = as_file(rows).drop(columns=["synthetic", "source", "household"]).fillna(0)[::-1]
    theirs[MONEY] *= 1e5
    theirs["his_status"] = theirs["his_status"].str.upper().astype("category")
    theirs.rename(columns={"wealth": "formue"}).to_stata(tmp_path / "mine.dta", write_index=False)
    source = PanelFile(path=tmp_path / "mine.dta", columns={"wealth": "formue"}, money_unit=1e5)
    other = read_panel(source.path, source, MODEL)
    assert (other.is_synthetic, other.warnings) == (False, [])
    assert total(other.rows) == pytest.approx(total(plain.rows), rel=1e-12)


def test_rows_that_are_left_out_are_counted_by_reason(rows, tmp_path):
    table = as_file(rows)
    table.loc[:1, "her_health"], table.loc[2, "wealth"], table.loc[3, "his_age"] = np.nan, -1, 50
    table.loc[4, "his_status"], table.loc[5, "consumption"] = None, np.nan
    found = read(table, tmp_path)
    assert len(found.rows) == len(rows) - 5
    assert found.warnings == [
        "Left out 1 row with no 'his_status'.",
        "Left out 2 rows with no 'her_health'.",
        "Left out 1 row with an age outside 57 to 110.",
        "Left out 1 row with wealth outside 0 to 200, grid.top.",
        "'consumption' is missing in 1 row, so only their choices count.",
    ]


def first_row(**values):
    def change(table):
        table = table.astype(object)
        table.loc[0, list(values)] = list(values.values())
        return table

    return change


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (
            lambda table: table.drop(columns=["her_skill", "wealth"]),
            "(?s)her_skill.*wealth.*`columns`",
        ),
        (lambda table: table.assign(**(1e5 * table[MONEY])), "Set money_unit"),
        (lambda table: table.assign(wealth=1e5 * table["wealth"]), "median of 'wealth'"),
        (lambda table: table.assign(consumption=table["consumption"] / 12), "median of 'consum"),
        (lambda table: table[:20], "20 rows to use"),
        (lambda table: table.query("his_retires != 1 & her_retires != 1")[:200], "nobody retires"),
        (first_row(his_status="retried"), "'his_status' holds 'retried'. Did you mean 'retired'"),
        (first_row(her_health=3), "1 row, column 'her_health' holds .* 3. Write 0 or 1"),
        (first_row(his_age=57.5), "whole years"),
        (first_row(his_offer=-9), "'his_offer' .* above 0"),
        (first_row(his_offer=np.nan, his_retires=0), "'his_offer' is empty .* goes on working"),
        (first_row(his_status="retired", his_retires=1), "1 for somebody who does not work"),
        (first_row(her_status="tested", her_retires=0), "could not have started"),
        (first_row(children=0, grandchild=1), "grown children"),
    ],
)
def test_a_bad_panel_is_refused_by_name(rows, tmp_path, change, message):
    with pytest.raises(InputError, match=message) as error:
        read(change(as_file(rows)), tmp_path)
    assert "panel.csv" in str(error.value)


def test_choices_alone_give_estimates_and_every_doubt_is_told(rows, tmp_path):
    as_file(rows).drop(columns="consumption").to_csv(tmp_path / "panel.csv", index=False)
    given = PanelFit(
        model=MODEL, panel={"path": tmp_path / "panel.csv"}, free=["sigma", "phi_skill"]
    )
    tables = fit_panel(given, print)
    sigma, fit = tables["estimates"].iloc[0], tables["fit"].iloc[0]
    assert abs(sigma["estimate"] - 0.435) < 3 * sigma["se"] < 0.15
    assert pd.isna(sigma["truth"])
    assert fit["unseen_offers"] == rows[["his_retires", "her_retires"]].sum().sum()
    assert "only their choices count" in fit["warnings"]
    assert "do not identify phi_skill," in fit["warnings"]

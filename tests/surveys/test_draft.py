"""`eulerbounds layout` prints a layout that reads the file, or says what it lacks."""

import subprocess
import sys

import numpy as np
import pandas as pd
import pytest
import yaml

from eulerbounds.surveys.draft.layout import draft_layout
from eulerbounds.surveys.formats.options import FileFormat
from survey_files import ROWS, assert_same_panel, blank, coded, saved, stata
from synthetic import synthetic_panel


def drafted(path):
    text = draft_layout(path, FileFormat())
    return yaml.safe_load(text), " ".join(text.replace("#", " ").split())


def test_the_command_drafts_a_layout_that_bounds_accepts(tmp_path):
    rows = coded("kids", 19).rename(
        columns={"household": "famid", "age": "v2", "kids": "v3", "consumption": "v4"}
    )
    rows = rows.assign(v1=rows["v2"] + 3, id=np.arange(len(rows)))
    titles = {"v1": "Age of head", "v2": "Age of wife", "v3": "Children in family", "v4": "Food"}
    path = stata(tmp_path, rows, {"v3": {19: "Refused"}}, variable_labels=titles)
    command = [sys.executable, "-c", "from eulerbounds.cli import main; main()", "layout"]
    text = subprocess.run([*command, path], capture_output=True, check=True).stdout
    assert not assert_same_panel(path, saved(tmp_path, text, "layout.yaml"), blank("kids"))
    assert b'Also possible: v1 ("Age of head")' in text
    absent = subprocess.run([*command, tmp_path / "absent.dta"], capture_output=True, text=True)
    assert absent.stderr.startswith("error:")


def test_values_stand_in_for_names_but_never_for_consumption(tmp_path):
    rows = ROWS.drop(columns="group").set_axis(list("abdef"), axis=1)
    layout, text = drafted(saved(tmp_path, rows.to_csv(index=False)))
    assert layout == {"household": "a", "year": "b", "age": "d", "kids": "e"}
    assert "Only its values suggest it" in text
    assert "consumption: f" in text


def test_two_ids_a_birth_year_logs_codes_and_two_gaps(tmp_path):
    rows = synthetic_panel(waves=9).query("year not in (2005, 2007)")
    survey = pd.DataFrame(
        {
            "id68": rows["household"] // 7,
            "pernum": rows["household"] % 7,
            "year": rows["year"],
            "yob": rows["year"] - rows["age"],
            "nkids": rows["kids"].mask(rows.index % 50 == 0, -8),
            "lnfood": np.log(rows["consumption"]),
        }
    )
    assert drafted(saved(tmp_path, survey.to_csv(index=False, sep=" ")))[0] == {
        "household": ["id68", "pernum"],
        "year": "year",
        "birth_year": "yob",
        "kids": "nkids",
        "consumption": {"columns": "lnfood", "log": True},
        "missing": {"nkids": [-8]},
        "wave_gap": [1, 2],
    }


@pytest.mark.parametrize("by_label", [False, True])
def test_a_wide_file_by_its_names_or_its_labels(tmp_path, by_label):
    columns, titles = {"household": ROWS["household"].unique()}, {}
    for year, wave in ROWS.set_index("household").groupby("year"):
        wave = wave.reindex(columns["household"]).assign(number=np.arange(30))
        labels = {
            "number": f"{year} INTERVIEW NUMBER",
            "age": "AGE OF WIFE" if year < 2003 else "AGE OF SPOUSE",
            "kids": "# CHILDREN IN FU",
            "consumption": f"FOOD EXPENDITURE {year}",
        }
        for name, label in labels.items():
            own = f"ER{17_000 + len(titles)}" if by_label else f"{name}_{year}"
            columns[own], titles[own] = wave[name].to_numpy(), label
    path = stata(tmp_path, pd.DataFrame(columns), variable_labels=titles)
    layout, _ = drafted(path)
    assert ("wide" in layout) == by_label
    assert not assert_same_panel(path, layout, ROWS.drop(columns="group"))


@pytest.mark.parametrize("name", ["kids: [1]", "# kids", "kids\ntrim: 0.2", "kids \x1b[31m'\""])
def test_a_name_stays_text(tmp_path, name):
    ROWS.rename(columns={"kids": name}).to_parquet(path := tmp_path / "panel.parquet")
    layout, text = drafted(path)
    assert (layout["kids"], "trim" in layout, "\x1b" in text) == (name, False, False)
    assert_same_panel(path, layout)


def test_a_column_of_lists_is_no_obstacle(tmp_path):
    ROWS.assign(ages=[[1, 2]] * len(ROWS)).to_parquet(path := tmp_path / "panel.parquet")
    assert_same_panel(path, drafted(path)[0])


def test_what_is_not_found_is_said(tmp_path):
    layout, text = drafted(saved(tmp_path, "colour,size\nred,1\nblue,2\n"))
    assert layout is None
    assert text.count("NOT FOUND") == 5
    assert "does not read the file yet" in text

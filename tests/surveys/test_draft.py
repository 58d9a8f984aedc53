"""`eulerbounds layout` prints a layout that reads the file, or says what it lacks."""

import re
import subprocess
import sys

import numpy as np
import pandas as pd
import pytest
import yaml

from eulerbounds.presentation.drafts import draft_with_warnings
from eulerbounds.surveys.formats.options import FileFormat
from eulerbounds.surveys.load import load_panel
from household_files import HOMES, PEOPLE, SPENDING, by_wave, same_rows, write
from survey_files import ROWS, assert_same_panel, blank, coded, refused, saved, stata
from synthetic import synthetic_panel


def drafted(path):
    text = draft_with_warnings(path, FileFormat())
    return yaml.safe_load(text), " ".join(text.replace("#", " ").split())


@pytest.mark.slow
def test_the_command_drafts_a_layout_that_bounds_accepts(tmp_path):
    rows = coded("kids", 19).rename(
        columns={"household": "famid", "age": "v2", "kids": "v3", "consumption": "v4"}
    )
    rows = rows.assign(v1=rows["v2"] + 3, id=np.arange(len(rows)))
    titles = {"v1": "Age of head", "v2": "Age of wife", "v3": "Children in family", "v4": "Food"}
    path = stata(tmp_path, rows, {"v3": {19: "Refused"}}, variable_labels=titles)
    command = [sys.executable, "-c", "from eulerbounds.cli import main; main()", "layout"]
    text = subprocess.run([*command, path], capture_output=True, check=True).stdout
    assert not assert_same_panel(path, saved(tmp_path, text, "layout.yaml"), blank("kids")).notices
    assert b'v1 ("Age of head") runs from' in text
    absent = subprocess.run([*command, tmp_path / "absent.dta"], capture_output=True, text=True)
    assert absent.stderr.startswith("error:")


def test_a_guess_from_values_alone_is_left_as_a_comment(tmp_path):
    rows = ROWS.drop(columns="group").set_axis(list("abdef"), axis=1)
    path = saved(tmp_path, rows.to_csv(index=False))
    assert drafted(path)[0] is None
    entries = re.findall(r"^# (\w+): (\w)$", draft_with_warnings(path, FileFormat()), re.MULTILINE)
    assert_same_panel(path, dict(entries), ROWS.drop(columns="group"))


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
    assert not assert_same_panel(path, layout, ROWS.drop(columns="group")).notices


@pytest.mark.parametrize("name", ["kids: [1]", "# kids", "kids\ntrim: .2", "kids \x1b[31m'\""])
def test_a_name_stays_text(tmp_path, name):
    ROWS.rename(columns={"kids": name}).to_parquet(path := tmp_path / "panel.parquet")
    text = draft_with_warnings(path, FileFormat())
    layout = yaml.safe_load(text.replace("\n# kids: ", "\nkids: "))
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


def with_kids_as(**columns):
    return HOMES.drop(columns=["kids", "size"]).assign(**columns)


HALF, BORN = HOMES["kids"] // 2, HOMES["year"] - HOMES["age"]
MISLEADING = {
    "age bands": with_kids_as(kids0_5=HALF, kids6_17=HOMES["kids"] - HALF, kids0_2=HALF // 2),
    "a band and the total": with_kids_as(kidslt6=HALF, kidslt18=HOMES["kids"]),
    "a dummy": with_kids_as(has_kids=HOMES["kids"].clip(0, 1), kids_at_home=HOMES["kids"]),
    "size": with_kids_as(ncomp=HOMES["size"], nfigli=HOMES["kids"]),
    "a scale": HOMES.rename(columns={"consumption": "v_food"}).assign(food=HOMES.index % 5 + 1),
    "per head": HOMES.eval("pcexp = consumption / size").drop(columns="consumption"),
    "his birth": HOMES.drop(columns="age").assign(ybH=BORN - 3, ybW=BORN),
    "his age": HOMES.assign(age=HOMES["age"] + 3, yob_w=BORN),
    "an area's mean": HOMES.rename(columns={"consumption": "cost_food"}).assign(
        food=HOMES.groupby([HOMES["household"] // 10, "year"])["consumption"].transform("mean")
    ),
    "many other ages": HOMES.rename(columns={"age": "age_now"})
    .assign(**{f"age_{chr(97 + item)}x": HOMES["household"] % 9 for item in range(20)})
    .iloc[:, ::-1],
    "a partner's id": HOMES.rename(columns={"household": "pid"}).assign(
        partner_id=HOMES.index // 2
    ),
}


@pytest.mark.slow
@pytest.mark.parametrize("trap", MISLEADING)
def test_a_misleading_column_is_passed_over(tmp_path, trap):
    path = write(MISLEADING[trap], tmp_path / "survey.csv")
    assert not same_rows(path, drafted(path)[0]).notices


OPEN = {
    "children who died": ("kids", with_kids_as(children_died=HOMES["kids"])),
    "only whether any": ("kids", with_kids_as(nkids=HOMES["kids"].clip(0, 1))),
    "rival amounts": (
        "consumption",
        HOMES.rename(columns={"consumption": "cons_a"}).assign(
            cons_b=HOMES["consumption"][::-1].to_numpy()
        ),
    ),
    "size alone": ("kids", with_kids_as(v7=HOMES["size"])),
    "size by another name": ("kids", with_kids_as(adults_and_kids=HOMES["size"])),
    "one band": ("kids", with_kids_as(kids0_5=HALF)),
    "a gap between bands": ("kids", with_kids_as(kids0_5=HALF, kids12_17=HALF)),
    "numbered bands": ("kids", with_kids_as(kid1=HOMES["kids"], kid2=HOMES["kids"])),
    "whose age": (
        "age",
        HOMES.drop(columns="age").assign(age1=HOMES["age"] + 3, age2=HOMES["age"]),
    ),
    "logs": (
        "consumption",
        HOMES.drop(columns="consumption").assign(food=np.log(HOMES["consumption"])),
    ),
    "equivalents": ("consumption", HOMES.rename(columns={"consumption": "cons_aeq"})),
}


@pytest.mark.parametrize("trap", OPEN)
def test_what_the_names_leave_open_is_asked_for(tmp_path, trap):
    role, rows = OPEN[trap]
    layout, text = drafted(path := write(rows, tmp_path / "survey.csv"))
    assert f"Remove the if it is right. {role}:" in text
    with refused(f"no column '{role}'"):
        load_panel(path, layout)


def test_an_amount_per_year_is_not_the_year(tmp_path):
    path = stata(tmp_path, HOMES.drop(columns="year"), variable_labels={"consumption": "Taka/year"})
    assert "year" not in drafted(path)[0]


@pytest.mark.slow
def test_a_roster_is_drafted_from_its_labels_and_not_from_its_codes(tmp_path):
    people = PEOPLE.rename(columns={"years": "age"}).assign(
        pid=PEOPLE.eval("household * 100 + number")
    )
    spending = by_wave(tmp_path, SPENDING, "spending{year}.csv")
    layout, text = drafted([*by_wave(tmp_path, people, "people{year}.csv"), *spending])
    assert layout == {"household": "household", "consumption": "consumption"}
    assert "members: {age: age, wife: {sex: [], relation: []}}" in text
    words = {
        "sex": people["sex"].map({1: "Male", 2: "Female"}),
        "relation": people["relation"].map(
            {1: "Head", 2: "Wife/husband", 3: "Child of head", 6: "Parent of head or spouse"}
        ),
    }
    paths = [*by_wave(tmp_path, people.assign(**words), "people{year}.csv"), *spending]
    assert not same_rows(paths, drafted(paths)[0]).notices


def test_a_person_s_id_is_not_taken_for_the_household_s(tmp_path):
    spouses = pd.concat(
        [HOMES.assign(sex="female"), HOMES.assign(sex="male", age=HOMES["age"] + 3)]
    )
    spouses.insert(0, "pid", 2 * spouses["household"] + (spouses["sex"] == "male"))
    layout, _ = drafted(
        path := write(spouses.rename(columns={"household": "hhid"}), tmp_path / "a.csv")
    )
    assert layout["household"] == "hhid"
    with refused("keep the wife's with `filters`"):
        load_panel(path, layout)


def test_files_whose_columns_change_their_names(tmp_path):
    def renamed(wave, year):
        return wave.rename(
            columns={"kids": "kids" if year < 2011 else "nchild", "age": f"age{year}"}
        )

    paths = by_wave(tmp_path, HOMES, "hh{year}.dta", renamed)
    assert not same_rows(paths, drafted(paths)[0]).notices


@pytest.mark.parametrize("ages", [HOMES["household"] % 31 + 1, HOMES["household"] % 40 + 20])
def test_a_column_with_the_usual_name_and_other_values_stops_the_run(tmp_path, ages):
    path = write(HOMES.assign(age=ages), tmp_path / "survey.csv")
    with refused("no column 'CHOOSE'"):
        load_panel(path, drafted(path)[0])

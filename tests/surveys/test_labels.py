"""A file's own metadata counts: value labels, column labels and their encoding."""

import numpy as np
import pandas as pd
import pyreadstat
import pytest
import rdata

from eulerbounds.api.bounds import bounds
from eulerbounds.presentation.in_print import latex
from eulerbounds.surveys.load import load_panel
from survey_files import ROWS, SOME, assert_same_panel, blank, coded, refused, saved, stata
from worded import assert_notice, assert_only_notice, codes, notice_of


@pytest.mark.parametrize(
    "label",
    [
        "Refused",
        "Don't know",
        "no answer",
        "DK; NA",
        "[19] keine Angabe",
        "Отказ от ответа",
        "Inap.",
    ],
)
def test_a_label_that_says_missing(tmp_path, label):
    path = stata(tmp_path, coded("kids", 19), {"kids": {19: label}})
    panel = assert_same_panel(path, expected=blank("kids"))
    assert_only_notice(panel, "missing_by_label", labels=[["19", label]], rows=SOME.sum())


@pytest.mark.parametrize("column", ["household", "year", "age", "consumption", "group"])
def test_such_a_label_counts_in_every_column(tmp_path, column):
    rows = ROWS.assign(group=ROWS["household"] % 2)
    path = stata(tmp_path, coded(column, 77, rows), {column: {77: "Refused"}})
    assert_same_panel(path, expected=coded(column, np.nan, rows))


@pytest.mark.parametrize("label", ["Inap.: no children", "None", "No children"])
def test_a_labelled_zero_is_zero(tmp_path, label):
    path = stata(tmp_path, coded("kids", 0), {"kids": {0: label}})
    assert not assert_same_panel(path, expected=coded("kids", 0)).notices


def test_a_label_that_is_not_understood_is_quoted_and_can_be_listed(tmp_path):
    path = stata(tmp_path, coded("kids", 19), {"kids": {19: "Ei osaa sanoa", 6: "6 or more"}})
    panel = assert_same_panel(path, expected=coded("kids", 19))
    assert_only_notice(panel, "labelled_codes", labels=[["19", "Ei osaa sanoa"]])
    assert not assert_same_panel(
        path, {"missing": {"kids": "Ei osaa sanoa"}}, blank("kids")
    ).notices


def encoded(rows, column):
    """As Stata's encode: the values as text, numbered from 1 in alphabetical order."""
    codes, texts = pd.factorize(rows[column].astype("string"), sort=True)
    labels = {column: dict(enumerate(texts, 1))}
    return rows.assign(**{column: np.where(codes < 0, np.nan, codes + 1)}), labels


@pytest.mark.parametrize("column", ["year", "age", "kids", "consumption"])
def test_labels_that_are_the_numbers(tmp_path, column):
    code = "years_from_labels" if column == "year" else "labels_as_numbers"
    panel = assert_same_panel(stata(tmp_path, *encoded(ROWS, column)))
    assert_only_notice(panel, code, column=column)


def test_such_labels_may_have_words_and_start_at_zero(tmp_path):
    text = ROWS.assign(kids=ROWS["kids"].astype(str) + " children")
    factor = coded("kids", "Refused", text).astype({"kids": "category"})
    assert_same_panel(stata(tmp_path, factor), expected=blank("kids"))


def test_a_code_that_was_added_to_such_labels_stands_for_itself(tmp_path):
    rows, labels = encoded(ROWS, "age")
    assert_same_panel(stata(tmp_path, coded("age", 0, rows), labels), expected=blank("age"))


def test_a_layout_means_such_labels_and_not_the_codes(tmp_path):
    path = stata(tmp_path, *encoded(ROWS, "kids"))
    unknown = ROWS.assign(kids=ROWS["kids"].mask(ROWS["kids"] == 5))
    assert_same_panel(path, {"missing": {"kids": 5}}, unknown)
    for rule in ({"values": [4, 5, 6]}, {"min": 4, "max": 6}):
        found = load_panel(path, {"filters": {"column": "kids", **rule}})
        assert sorted(found.rows["kids"]) == sorted(ROWS.query("4 <= kids <= 6")["kids"])


def test_brackets_are_not_amounts(tmp_path):
    rows = ROWS.assign(consumption=1 + (ROWS["consumption"] > 20_000))
    path = stata(tmp_path, rows, {"consumption": {1: "under 20,000", 2: "20,000 to 90,000"}})
    with refused("is a code for a category (1 'under 20,000'"):
        load_panel(path)


def test_labels_that_were_exported_in_place_of_their_codes():
    counts = ROWS["kids"] % 4
    words = counts.map({0: "None", 1: "One child", 2: "two children", 3: "3 or more"})
    exported, expected = (
        coded("kids", code, ROWS.assign(kids=kids))
        for code, kids in (("Don't know", words), (np.nan, counts))
    )
    panel = assert_same_panel(exported, expected=expected)
    assert ["3 or more", "3"] in notice_of(panel, "words_as_numbers").values["readings"]
    assert_notice(panel, "words_as_missing", words=["Don't know"])
    with refused("'None' is not a number"):
        load_panel(coded("kids", "None", ROWS.astype({"kids": str})))


def test_an_r_factor_is_its_levels(tmp_path):
    factors = ROWS.astype({"age": str, "kids": str}).astype(
        dict.fromkeys(["age", "kids", "group"], "category")
    )
    rdata.write_rds(tmp_path / "panel.rds", factors)
    assert_same_panel(tmp_path / "panel.rds")


def with_bytes(path, placeholder, raw):
    assert placeholder in path.read_bytes()
    return saved(path.parent, path.read_bytes().replace(placeholder, raw), path.name)


@pytest.mark.parametrize("extension", ["dta", "sav", "xpt"])
@pytest.mark.parametrize("column", ["other", "consumption"])
def test_a_stray_byte_in_a_column_label(tmp_path, extension, column):
    path = tmp_path / f"panel.{extension}"
    write = getattr(pyreadstat, "write_" + extension.replace("xpt", "xport"))
    write(ROWS.assign(other=1), str(path), column_labels={column: "food in #"})
    path = with_bytes(path, b"food in #", b"food in \xa3")
    assert not assert_same_panel(path).notices
    assert load_panel(path).labels == ({} if column == "other" else {column: "food in £"})


@pytest.mark.parametrize("version", [114, 118])
def test_value_labels_in_another_script(tmp_path, version):
    rows = ROWS.assign(group=(ROWS["group"] == "high").astype(int))
    path = stata(tmp_path, rows, {"group": {0: "XXXXXX", 1: "high"}}, version=version)
    path = with_bytes(path, b"XXXXXX", "низкий".encode("cp1251"))
    assert codes(load_panel(path)) == ["unknown_encoding"]
    assert not assert_same_panel(
        path, {"encoding": "cp1251"}, ROWS.replace({"café": "низкий"})
    ).notices


def test_a_result_names_its_columns_with_their_labels(tmp_path):
    rows = ROWS.rename(columns={"age": "AGEW"}).assign(home=ROWS["consumption"], out=1)
    titles = {"AGEW": "Age of wife", "home": "Food at home, $", "out": "Food out"}
    path = stata(tmp_path, rows, variable_labels=titles)
    result = bounds(path, age="agew", consumption={"food": ["home", "out"]}, pooled=True)
    assert (result.columns["age"], result.columns["food"]) == ("AGEW", "home + out")
    assert result.labels == {"age": "Age of wife", "food": "home: Food at home, $; out: Food out"}
    assert 'age = AGEW ("Age of wife")' in " ".join(result.details().split())
    assert "age = AGEW;" in " ".join(str(result).split())
    assert r"Food at home, \$" in latex(result)


def test_the_head_s_age_is_not_taken_without_a_word(tmp_path):
    both = ROWS.assign(age=ROWS["age"] + 3, agew=ROWS["age"])
    panel = assert_same_panel(both, expected=both.drop(columns="agew"))
    assert_only_notice(panel, "another_age", name="age", others=["agew"])
    assert not assert_same_panel(both, {"age": "agew"}).notices
    path = stata(tmp_path, ROWS, variable_labels={"age": "AGE OF HEAD"})
    assert_only_notice(assert_same_panel(path), "husbands_age", name="age")

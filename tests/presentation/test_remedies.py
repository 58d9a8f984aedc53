"""Each remedy is pasted where its reader would paste it, and then the notice is gone."""

import argparse
import re
import shlex
import shutil
import string
from pathlib import Path

import numpy as np
import pytest
import yaml

import eulerbounds as eb
from eulerbounds.commands import bounds as command
from eulerbounds.config import Config
from eulerbounds.estimators.panel.estimator import estimate_bounds
from eulerbounds.estimators.panel.options import BoundsOptions, all_options
from eulerbounds.presentation.notices.places import Place
from eulerbounds.presentation.notices.sentences import WORDINGS, sentence
from eulerbounds.surveys.layouts import Layout
from eulerbounds.surveys.load import load_panel
from synthetic import (
    cross_sections,
    euler_panel,
    simulated_panel_with_savers,
    synthetic_panel,
    with_year_shocks,
)
from worded import codes, notice_of

PANEL = "my survey's 2.0"
ROWS = synthetic_panel(households=300)
SOME = ROWS.index % 41 == 3
SIZE = ROWS["kids"] + 2
SURVEYS = cross_sections(3000, years=range(2000, 2006))
GMM = {"rho": 2, "beta": 0.95, "interest": 1.03}
FEW = np.where(ROWS["household"] < 106, "few", "many")


def with_value(column, value):
    return ROWS.assign(**{column: ROWS[column].mask(SOME, value)})


def leaving_after_bad_news(fall):
    """Children have no effect, but consumption falls as one leaves."""
    rows = synthetic_panel(households=1500, slope=0)
    left = rows.groupby("household")["kids"].diff().lt(0).groupby(rows["household"]).cumsum()
    return rows.assign(consumption=rows["consumption"] * np.exp(-fall * left))


def labelled_file():
    labels = {"consumption": {7: "see the notes"}}
    with_value("consumption", 7).round().to_stata("s.dta", write_index=False, value_labels=labels)
    return "s.dta"


def archive():
    Path("in").mkdir()
    ROWS.to_csv("in/data.csv", index=False)
    ROWS[["household", "year", "kids"]].to_csv("in/children.txt", index=False)
    return shutil.make_archive("s", "zip", "in")


def case(rows, layout=None, column=None, **options):
    """`rows` may be a function that writes a file. `column` replaces the name in capitals."""
    return rows, layout or {}, options, column


CROSS = {"cross_sections": True}
ALL = {"leavings": "all", "common_shock": 0}
SAVING = simulated_panel_with_savers().assign(people=lambda rows: rows["kids"] + 2)
STAYING = SAVING.assign(people=SAVING["people"] + SAVING.groupby("household")["kids"].diff().lt(0))
CASES = {
    "no_youngest": case(SAVING.rename(columns={"youngest": "q9"}), column="q9"),
    "no_leaving_age": case(ROWS.assign(youngest=3)),
    "group_follows_children": case(SAVING.eval("group = kids > 0")),
    "group_changes": case(ROWS.eval("group = (year + household) % 5 < 2")),
    "children_stay": case(STAYING, {"family_size": "people"}),
    "children_may_stay": case(SAVING, column="people"),
    "drift_rejected": case(ROWS, beta=1.3),
    "drift_nearly_rejected": case(ROWS, drift=-0.015),
    "rejection_rests_on_leavings": case(leaving_after_bad_news(0.3), drift=-0.05, **ALL),
    "sign_rests_on_leavings": case(leaving_after_bad_news(0.1), drift=-0.07, **ALL),
    "no_cell": case(ROWS.assign(group=FEW)),
    "no_window": case(SURVEYS.assign(group=SURVEYS.index < 50), CROSS),
    "years_differ": case(
        with_year_shocks(euler_panel(error=0.1), 0, 0.05), drift=-0.1, common_shock=0
    ),
    "few_years_differ": case(with_year_shocks(ROWS, 0, 0.1).query("year < 2003"), drift=-0.2),
    "few_years": case(euler_panel(error=0.1).query("year < 2002")),
    "few_surveys": case(SURVEYS.query("year < 2003"), CROSS),
    "piled_ages": case(SURVEYS.assign(age=SURVEYS["age"].clip(upper=55)), CROSS),
    "few_clusters": case(
        ROWS.eval("town = household % 40").eval("group = town < 20"), {"cluster": "town"}
    ),
    "thin_cell": case(
        ROWS.eval("town = household % 24").eval("group = town < 12"),
        {"cluster": "town"},
        min_age=25,
        max_age=54,
    ),
    "no_price": case(ROWS.assign(cpi=1.0), column="cpi"),
    "gmm_without_price": case(ROWS.assign(cpi=1.0), column="cpi", **GMM),
    "late_split": case(ROWS),
    "own_change_in_instrument": case(ROWS),
    "noise_not_estimable": case(ROWS.query("year < 2002"), noise="estimate", **GMM),
    "noise_ignored": case(euler_panel(error=0.2), **GMM),
    "one_pair_dominates": case(
        ROWS.assign(consumption=ROWS["consumption"].mask(ROWS.index == 3, 300)), **GMM
    ),
    "named_per_head": case(
        ROWS.assign(percap=ROWS["consumption"] / SIZE, size=SIZE),
        {"consumption": {"food": "percap", "all": "consumption"}},
        "size",
    ),
    "falls_with_children": case(
        ROWS.assign(consumption=ROWS["consumption"] / SIZE**2, size=SIZE**2), column="size"
    ),
    "looks_like_logs": case(ROWS.assign(consumption=np.log(ROWS["consumption"]))),
    "some_children": case(
        ROWS.assign(kids_under_6=ROWS["kids"], big=0), {"kids": "kids_under_6"}, "big"
    ),
    "another_age": case(ROWS.assign(age_wife=ROWS["age"])),
    "husbands_age": case(
        ROWS.assign(age_head=ROWS["age"], q7=ROWS["age"]), {"age": "age_head"}, "q7"
    ),
    "other_gaps": case(ROWS.query("year != 2002")),
    "surveys_as_years": case(SURVEYS.eval("year = year - 1910"), CROSS),
    "ids_reused": case(SURVEYS.assign(household=SURVEYS.groupby("year").cumcount()), CROSS),
    "labelled_codes": case(labelled_file),
    "nine_children": case(ROWS.assign(kids=(ROWS["kids"] - 4).clip(0, 5).mask(SOME, 9))),
    "negative_parts": case(
        ROWS.assign(out=np.where(SOME, -37.5, 9)), {"consumption": ["consumption", "out"]}
    ),
    "top_code": case(with_value("consumption", 99_999)),
    "missing_as_group": case(ROWS.assign(group=np.where(ROWS["household"] % 2, "-9", "1"))),
    "taken_as_missing": case(
        with_value("age", 0).assign(kids=ROWS["kids"].mask(ROWS.index == 9, -1)),
        {"missing": {"kids": {"max": -1}}},
    ),
    "period_found": case(ROWS.loc[ROWS.index.repeat(2)].assign(quarter=[1, 3] * len(ROWS))),
    "age_is_birth_year": case(ROWS.eval("born = year - age"), {"age": "born"}),
    "one_file_read": case(archive, {"kids": "kids"}),
}


def pasted(text, column):
    """The last piece of code that has a value, or is a switch."""
    with_value = r"`(--[\w-]+ [^`]+|\w+=[^`]+|--pooled|--leave-one-out|--count-everyone)`"
    return re.sub("COLUMN|SIZE|OTHER", column or "", re.findall(with_value, text)[-1])


def by_flags(file, options, remedy):
    parser = argparse.ArgumentParser()
    command.add_arguments(parser)
    flags = [
        word for key, value in options.items() for word in (all_options()[key].flag, str(value))
    ]
    fixed = [file, "--layout", "layout.yaml", "--output", "result.json"]
    command.run(parser.parse_args([*fixed, *flags, *shlex.split(remedy)]))
    return eb.load("result.json")


def by_keywords(file, options, remedy):
    return eb.bounds(file, "layout.yaml", **options | eval(f"dict({remedy})"))


def by_config(file, options, remedy):
    entry = {"path": file, "layout": "layout.yaml", "options": options}
    Path("config.yaml").write_text(yaml.safe_dump({"panels": {PANEL: entry}}))
    flag, setting = shlex.split(remedy)
    key, _, value = setting.partition("=")
    assert flag == "--config"
    # Snakemake gives every value as text. test_default_surveys.py pastes one into a real run.
    source = Config.load([Path("config.yaml")], {key: yaml.load(value, yaml.BaseLoader)}).surveys[
        PANEL
    ]
    return estimate_bounds(load_panel(source.path, source.layout), source.options)


def test_every_remedy_with_a_value_has_a_case():
    assert set(CASES) == {code for code, wording in WORDINGS.items() if wording.fix}


@pytest.mark.slow
@pytest.mark.parametrize("code", CASES)
def test_a_pasted_remedy_runs_and_answers_its_notice(code, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    rows, layout, options, column = CASES[code]
    file = rows() if callable(rows) else rows.to_csv("s.csv", index=False) or "s.csv"
    Path("layout.yaml").write_text(yaml.safe_dump({"year": "year"} | layout))
    before = eb.bounds(file, "layout.yaml", **options)
    notice = notice_of(before, code)
    options = {} if notice.values.get("replaces") else options
    settings = []
    for kind, paste in {"flag": by_flags, "keyword": by_keywords, "config": by_config}.items():
        text = sentence(notice, Place(kind, before.provenance["layout"], PANEL))
        after = paste(file, options, pasted(text, column))
        assert code not in codes(after), kind
        settings.append((after.provenance["layout"], after.options))
    assert settings[0] == settings[1] == settings[2]


def test_every_setting_that_a_notice_names_exists():
    templates = " ".join(one.says + one.remedy for one in WORDINGS.values())
    named = set(re.findall(r"\{set:(\w+)\}", templates))
    assert "missing" in named
    assert named <= {*Layout.model_fields, *BoundsOptions.model_fields}


def test_every_code_that_the_library_gives_has_words_and_no_words_are_left_over(project):
    library = project / "workflow/lib/eulerbounds"
    files = [file for file in library.rglob("*.py") if "presentation" not in file.parts]
    source = " ".join(file.read_text("utf-8") for file in files)
    assert set(re.findall(r'\b(?:warning|note)\(\s*"(\w+)"', source)) <= set(WORDINGS)
    assert [code for code in WORDINGS if f'"{code}"' not in source] == []
    for wording in WORDINGS.values():
        assert list(string.Formatter().parse(wording.says + wording.remedy + wording.each))
        assert bool(wording.fix) == ("{fix}" in wording.remedy)

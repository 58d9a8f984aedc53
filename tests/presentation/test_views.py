"""Every view of a result shows the same facts, and what is saved is what was shown."""

import hashlib
import html
import io
import json
import re
from dataclasses import replace

import numpy as np
import pandas as pd
import pyreadstat
import pytest
from matplotlib.figure import Figure

import eulerbounds as eb
from eulerbounds.presentation import exports, frames, screen
from eulerbounds.presentation.collection import Origins, collect
from eulerbounds.studies.children.figures import surveys as figures
from eulerbounds.studies.children.tables.surveys import inequality_table, intervals_table
from synthetic import cross_sections, euler_panel, grouped_panel, synthetic_panel
from worded import codes, notice_of

ROWS = grouped_panel(households=600)
TEXT_FORMS = ("table", "latex", "html")


@pytest.fixture(scope="module")
def file(tmp_path_factory):
    path = tmp_path_factory.mktemp("private") / "my_file_stem.csv"
    copied = pd.concat([ROWS, ROWS.head(1)])  # Its warning names the file.
    copied.drop(columns="group").to_csv(path, index=False)
    return path


@pytest.fixture(scope="module")
def result(file):
    return eb.bounds(file, drift=-0.05, trim=0.01, rho=2, beta=0.95, interest=1.03)


def in_the_report(result):
    saved = collect([result], Origins())
    notes = saved["notes"]
    return inequality_table(saved["inequality"], notes), intervals_table(saved["intervals"], notes)


def every_text(result, tables=("headline", "inequality")):
    texts = {form: exports.whole(result, form, "flag") for form in (*TEXT_FORMS, "markdown")}
    texts |= {
        (name, form): exports.one_table(result, name, form)
        for name in tables
        for form in TEXT_FORMS
    }
    texts |= {"details": result.details(), "notebook": result._repr_html_()}
    texts |= {"report": in_the_report(result)[0].html()}
    return {view: re.sub(r"base64,[^\"]*", "", text) for view, text in texts.items()}


def words_in(figure):
    return " ".join(
        text.get_text() for text in figure.findobj(lambda one: hasattr(one, "get_text"))
    )


def test_the_names_of_groups_and_measures_leave_the_report_s_notes_as_they_are():
    def notes(low, high, measure):
        rows = ROWS.replace({"low": low, "high": high})
        found = eb.bounds(rows, drift=-0.05, leavings="none", consumption={measure: "consumption"})
        text = " ".join(table.note + table.details for table in in_the_report(found))
        return text.replace(low, "<low>").replace(high, "<high>").replace(measure, "<measure>")

    plain = notes("Yy", "Xx", "Zz")
    assert "<low>" in plain
    assert notes("2. South", "1. North", "GMM. Columns: x") == plain


@pytest.mark.slow
def test_only_the_psid_s_layouts_say_what_their_groups_are(tmp_path):
    names = {"household": "person", "age": "agew", "group": "educ"}
    rows = ROWS.rename(columns=names).replace({"low": 1, "high": 3}).eval("year = year - 1900")
    own = eb.bounds(rows, **names, groups={"low": [1, 2], "high": [3]}, year_offset=1900)
    own.save(tmp_path / "own.json")
    for text in every_text(eb.load(tmp_path / "own.json")).values():
        assert "college" not in text and "education" not in text
    built_in = {"extends": "bps2016", "consumption": "consumption"}
    assert "some college" in eb.bounds(rows, built_in).details()
    assert "college" not in eb.bounds(rows, built_in, groups={"low": [3], "high": [1]}).details()


@pytest.mark.slow
def test_a_small_cell_s_means_are_in_no_table_or_file():
    rows = synthetic_panel()
    rows.loc[rows["household"] == 101, "age"] = np.arange(15, 21)  # Its one pair at 20 is a cell.
    rows = rows.query("household == 101 or age >= 25")
    secret = np.log(rows["consumption"]).diff().iloc[5]
    found = eb.bounds(rows)
    assert found.cells["pairs"].min() == 1
    assert found.cells["growth"].notna().tolist() == found.cells["used"].tolist()
    assert f"{secret:.12f}"[:10] not in json.dumps(found.to_dict())
    # An earlier release saved them, and such a result does not show them either.
    old = replace(found, cells=found.cells.fillna({"growth": 0.987, "se_growth": 0.1}))
    assert all("0.987" not in text for text in every_text(old, ["cells"]).values())


@pytest.mark.slow
def test_a_rejected_drift_is_in_the_same_words_in_every_view():
    found = eb.bounds(euler_panel(error=0.1), drift=0.05, rho=2)
    texts = every_text(found, ["headline", "inequality", "by_drift"])
    texts["csv"], texts["run"] = exports.whole(found, "csv", "flag"), screen.closing_lines(found)[1]
    assert [view for view, text in texts.items() if "drift rejected" not in text] == []
    assert texts["table"].count("drift rejected") == 2  # For θ too.
    saved = collect([found], Origins())
    ours, notes = saved["inequality"], saved["notes"]
    drawn = figures.cells(ours, saved["cells"], notes), figures.drifts(ours, saved["drifts"], notes)
    assert all("Drift rejected" in words_in(figure) for figure in (found.plot(), *drawn))


@pytest.mark.slow
def test_the_50_per_cent_limits_are_in_the_data_and_in_no_view(result):
    marked = {
        name: getattr(result, name).assign(lower=0.777, upper=0.888)
        for name in ("inequality", "by_drift")
    }
    found = replace(result, **marked)
    for text in every_text(found, ["inequality", "by_drift"]).values():
        assert "0.777" not in text and "0.888" not in text
    assert "0.777,0.888" in exports.one_table(found, "inequality", "csv")
    saved = collect([found], Origins())
    ours, notes, limits = saved["inequality"], saved["notes"], found.inequality[frames.ENDS]
    lines = figures.cells(ours, saved["cells"], notes).axes[0].lines
    assert [line.get_slope() for line in lines if hasattr(line, "get_slope")] == list(
        limits.iloc[0]
    )
    lines = figures.drifts(ours, saved["drifts"], notes).axes[0].lines
    assert not any(np.isin(line.get_ydata(), (0.777, 0.888)).any() for line in lines)


@pytest.mark.slow
def test_the_screen_has_the_warnings_and_counts_the_notes_that_details_lists():
    found = eb.bounds(ROWS.assign(wealth=np.where(ROWS.index == 5, -9, 100), income=1), drift=-0.05)
    assert notice_of(found, "taken_as_missing").severity == "note"
    severities = [one.severity for one in found.notices]
    assert severities == sorted(severities, reverse=True) and len(found.warnings) == len(severities)
    assert str(found).count("\nwarning: ") == severities.count("warning")
    hidden = sum(map(int, re.findall(r"(\d+) notes? on", str(found))))
    assert hidden + str(found).count("\nnote: ") == severities.count("note")
    assert "'wealth'" in found.details() and "'wealth'" not in str(found)
    often = ROWS.assign(wealth=np.where(ROWS.index % 50 == 5, -9, 100), income=1)
    assert notice_of(eb.bounds(often), "taken_as_missing").severity == "warning"
    assert notice_of(eb.bounds(often, cross_sections=True), "taken_as_missing").severity == "note"


@pytest.mark.parametrize(("rows_affected", "severity"), [(60, "note"), (600, "warning")])
def test_wild_values_are_weighed_by_what_they_do_to_the_interval(rows_affected, severity):
    rows = synthetic_panel(households=3000)
    wild = (rows.index % 6 == 5) & (rows["age"] < 35) & (rows.index < rows_affected)
    found = eb.bounds(
        rows.assign(consumption=rows["consumption"] * np.where(wild, 0.001, 1)), drift=-0.05
    )
    without = eb.bounds(rows.assign(consumption=rows["consumption"].mask(wild)), drift=-0.05)
    shift = (found.inequality[frames.ENDS] - without.inequality[frames.ENDS]).abs().max(axis=None)
    notice = notice_of(found, "wild_values")
    assert (notice.severity, notice.values["shift"]) == (severity, pytest.approx(shift))


def test_the_command_s_csv_has_its_estimates_their_method_and_the_headline(result):
    rows = pd.read_csv(io.StringIO(exports.whole(result, "csv", "flag")))
    pd.testing.assert_frame_equal(rows.iloc[:, :9], result.estimates, check_dtype=False)
    assert set(rows["method"]) == {"Jørgensen (2016)"}
    assert set(result.tidy()) <= set(rows)
    assert list(rows["ci_high"]) == pytest.approx([result.inequality["ci_high"][0]] * 2)
    surveys = eb.bounds(eb.example("cex"), "cex")
    rows = pd.read_csv(io.StringIO(exports.whole(surveys, "csv", "flag")))
    assert list(rows)[:9] == list(result.estimates) and rows["estimate"].isna().all()
    np.testing.assert_allclose(rows[frames.ENDS], surveys.inequality[frames.ENDS])


def test_a_stata_file_has_the_tidy_table_with_labels_and_replaces_only_its_like(tmp_path):
    young = eb.bounds(ROWS.query("age < 35").replace({"low": "大卒"}), split_age=30, synthetic=True)
    for found in (eb.bounds(cross_sections(3000).query("age < 36"), cross_sections=True), young):
        found.save(tmp_path / "result.dta")
        rows, about = pyreadstat.read_dta(tmp_path / "result.dta")
        tidy = found.tidy()
        words = ["leavings", "common_shock", "noise"]
        assert {about.readstat_variable_types[name] for name in words} == {"string"}
        numbers = (
            tidy.drop(columns=words)
            .select_dtypes("number")
            .astype(float)
            .replace([-np.inf, np.inf], np.nan)
        )
        pd.testing.assert_frame_equal(rows[list(numbers)].astype(float), numbers)
        assert list(rows) == list(tidy) and all(about.column_labels)
        for name in ("panel", "group", "status"):
            assert list(rows[name]) == list(tidy[name])
    ROWS.to_stata(tmp_path / "survey.dta", version=118)
    with pytest.raises(eb.InputError, match=r"survey\.dta"):
        young.save(tmp_path / "survey.dta")
    assert len(pd.read_stata(tmp_path / "survey.dta")) == len(ROWS)


@pytest.mark.slow
def test_the_provenance_names_the_file_and_repeats_the_result(file, result):
    provenance = json.loads(json.dumps(result.to_dict()))["provenance"]
    digest = hashlib.sha256(file.read_bytes()).hexdigest()
    assert provenance["inputs"] == [{"name": file.name, "sha256": digest}]
    assert provenance["version"] == eb.__version__
    assert (
        eb.bounds(file, provenance["layout"], **provenance["options"]).to_dict() == result.to_dict()
    )
    surveys = eb.bounds(eb.example("cex"), "cex").provenance
    again = eb.bounds(eb.example("cex").assign(unused=1), surveys["layout"], **surveys["options"])
    assert again.provenance == surveys
    other = eb.bounds(eb.example("cex").eval("kid = kid + 1"), "cex").provenance
    assert other["inputs"] != surveys["inputs"]


@pytest.mark.slow
def test_stacked_tidy_tables_tell_their_specifications_apart():
    changes = [{}, {"leavings": "all"}, {"common_shock": 0.01}, {"max_age": 55}, {"weight": "w"}]
    changes += [{"filters": {"column": "year", "max": 2004}}, {"consumption": ["consumption", "w"]}]
    rows = pd.concat(eb.bounds(ROWS, pooled=True, **change).tidy() for change in changes)
    assert (
        not rows.loc[:, "min_age":].assign(**rows[["leavings", "common_shock"]]).duplicated().any()
    )


@pytest.mark.slow
def test_nothing_that_is_saved_has_the_user_s_folder(file, result):
    assert "exact_copies" in codes(result)
    for form in ("html", "json", "latex"):
        text = exports.whole(result, form, "flag")
        assert file.parent.name not in text and "stem.csv, rows" in text


@pytest.mark.slow
def test_exhibits_for_a_paper_have_none_of_our_own_names(file, result):
    latex = exports.whole(result, "latex", "flag")
    typeset = "\n".join(line for line in latex.splitlines() if not line.startswith("%"))
    for text in (typeset, exports.whole(result, "markdown", "flag"), words_in(result.plot())):
        assert "Jørgensen (2016)" in text
        assert not re.search(r"[Tt]he paper|, all\b|& all\b|\| all\b|stem|`|texttt|\w\\?_\w", text)
    assert "My title" in exports.whole(eb.bounds(file, name="My title"), "latex", "flag")
    made_up = eb.bounds(file, synthetic=True)
    for text in (exports.one_table(made_up, "flow", "latex"), words_in(made_up.plot())):
        assert "synthetic data" in text


def test_plot_draws_on_the_user_s_axes_and_on_no_others(result):
    figure = Figure()
    left, right = figure.subplots(1, 2)
    left.plot([0, 1], label="mine")
    assert result.plot(ax=right) is figure
    (segment,) = right.collections[0].get_segments()
    assert list(segment[:, 0]) == list(result.inequality[frames.ENDS].iloc[0])
    assert len(figure.axes) == 2 and not (figure.legends or left.collections or left.get_legend())
    assert "mine" not in words_in(right)
    for wrong in ("left", [left, right]):
        with pytest.raises(eb.InputError, match=r"^ax: "):
            result.plot(ax=wrong)


def test_a_code_that_this_release_lacks_opens_as_its_sentence(result, tmp_path):
    content = {"format_version": 1} | result.to_dict()
    content["notices"][0]["code"] = "from_another_release"
    (tmp_path / "other.json").write_text(json.dumps(content))
    assert eb.load(tmp_path / "other.json").warnings == result.warnings


@pytest.mark.slow
def test_a_name_in_backticks_or_braces_stays_text():
    odd = "`<b>{fix}{0.__class__}`"
    rows = ROWS.assign(**{odd: ROWS["age"].mask(ROWS.index == 3, 0)})
    page = exports.whole(eb.bounds(rows, age=odd, pooled=True), "html", "flag")
    assert "<b>" not in page and "{fix}{0.__class__}" in html.unescape(page)

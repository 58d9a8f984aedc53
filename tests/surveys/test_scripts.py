"""Which script belongs to a file, and what is said of the statements that are not run."""

import pytest

from eulerbounds.errors import InputError
from eulerbounds.surveys.load import load_panel
from household_files import HOMES, same_rows, write
from survey_files import refused, saved
from worded import codes, notice_of

TEXT = "".join(
    f"{row.household:4d}{row.year}{row.age:3d}{row.kids:2d}{row.consumption:8.2f}\n"
    for row in HOMES.itertuples()
)
POSITIONS = "household 1-4 year 5-8 age 9-11 kids 12-13 consumption 14-21"
SCRIPTS = {
    "do": f"infix {POSITIONS} using x\n",
    "sas": f"data x; input {POSITIONS};\n",
    "sps": f"DATA LIST FILE=x / {POSITIONS}.\n",
}
ALL = ["household", "year", "age", "kids", "consumption"]


@pytest.mark.parametrize(
    ("language", "statement", "changed"),
    [
        ("do", "quietly replace consumption = 12 * consumption", ["consumption"]),
        ("do", "mvdecode age-consumption, mv(9)", ALL[2:]),
        ("do", "foreach v of varlist k* {\nreplace `v' = 0\n}", ["kids"]),
        ("do", "keep if other == 1", ALL),
        ("do", "do clean.do", ALL),
        ("do", "#delimit ;\nlabel define l\n 1 kids;\nrename\n age old;", ["age"]),
        ("do", 'label var kids "drop if"\ngen big = kids > 2\ntab age\nsave x, replace', []),
        ("sas", "consumption = consumption / 100;", ["consumption"]),
        ("sas", "array all_ages age; if other then delete;", ALL),
        ("sas", "format age 3.; label kids = 'if'; proc means; var age; run;", []),
        ("sps", "IF (other = 1) kids = 0.", ["kids"]),
        ("sps", "RECODE age TO consumption (9 = SYSMIS).", ALL[2:]),
        ("sps", "SELECT IF (other = 1).", ALL),
        ("sps", "* MISSING VALUES\n   kids (9)\n   .\nFORMATS age (F3).\nEXECUTE.", []),
    ],
)
def test_a_statement_that_is_not_run(tmp_path, language, statement, changed):
    saved(tmp_path, SCRIPTS[language] + statement, f"hh.{language}")
    panel = same_rows(saved(tmp_path, TEXT, "hh.txt"))
    assert [name for one in panel.notices for name in one.values["names"]] == changed


@pytest.mark.parametrize(
    "positions",
    [
        "household (F4) year (F4.0) age (f3) kids (F2) consumption (F8.2)",
        "household 1-4 (A4) year 5-8 (F4) age 9-11 (F) kids 12-13 (F,0) consumption 14-21 (F8.2)",
    ],
)
def test_spss_widths_are_not_decimals(tmp_path, positions):
    saved(tmp_path, f"DATA LIST FILE=x / {positions}.", "hh.sps")
    path = saved(tmp_path, TEXT, "hh.txt")
    assert not same_rows(path).notices
    saved(tmp_path, f"DATA LIST FILE=x / {POSITIONS} (F5).", "hh.sps")
    with refused("hh.sps"):
        load_panel(path)


@pytest.mark.parametrize(
    ("data", "script", "labels", "content"),
    [
        ("1-Data.txt", "1-Setup.sps", "1-Setup.do", 'label define l 0 "DK"\nlabel values kids l'),
        ("J1.txt", "J1.sas", "J1_format.sas", "value l 0 = 'DK'; format kids l.;"),
        ("J1.txt", "J1.do", "J1_label_define.do", 'label define l 0 "DK"\nlabel values kids l'),
    ],
)
def test_scripts_by_the_names_of_icpsr_and_the_psid(tmp_path, data, script, labels, content):
    saved(tmp_path, SCRIPTS[script.partition(".")[2]], script)
    saved(tmp_path, content, labels)
    expected = HOMES.assign(kids=HOMES["kids"].where(HOMES["kids"] > 0))
    same_rows(saved(tmp_path, TEXT, data), expected=expected)


def test_a_script_that_is_passed_is_used_or_the_reason_is_given(tmp_path):
    data, script = saved(tmp_path, TEXT, "a.txt"), saved(tmp_path, SCRIPTS["sas"], "b.sas")
    assert not same_rows([data, script]).notices
    analysis = saved(tmp_path, "regress y x", "c.do")
    with pytest.raises(InputError) as refusal:
        load_panel([data, analysis])
    assert not notice_of(refusal.value, "script_not_used").values["has_positions"]
    assert codes(same_rows([write(HOMES, tmp_path / "hh.csv"), script])) == ["script_not_used"]


def test_a_file_that_cannot_be_read_gets_the_true_cause(tmp_path):
    tables = [saved(tmp_path, b"\x03dBase", f"hh{year}.dbf") for year in (2009, 2010)]
    for files in (tables, tables[:1]):
        with refused("cannot read .dbf"):
            load_panel(files)
    with refused("zstd"):
        load_panel(saved(tmp_path, b"\x28\xb5\x2f\xfd packed", "hh.rds"))


def test_a_workspace_with_a_compiled_function_is_not_called_damaged(shared, tmp_path):
    content = (shared / "cases/more/r_workspace_with_function.RData").read_bytes()
    with refused("such as a function"):
        load_panel(saved(tmp_path, content, "hh.RData"))


def test_r_s_times_keep_their_day(tmp_path):
    import rdata
    from rdata.conversion import convert_python_to_r_data, convert_python_to_r_object

    seconds = ((HOMES["year"] - 1969).to_numpy().astype("M8[Y]").astype("M8[s]").astype(float)) - 60
    content = convert_python_to_r_data(HOMES.assign(year=seconds))
    year = content.object.value[list(HOMES).index("year")]
    about = convert_python_to_r_object(HOMES[["year"]].astype("category")).value[0].attributes
    while str(rdata.conversion.convert(about.tag.referenced_object or about.tag)) != "class":
        about = about.value[1]
    about.value[0].value[0].value = b"POSIXct"
    year.attributes, year.info.attributes, year.info.object = about, True, True
    rdata.unparser.unparse_file(path := tmp_path / "hh.rds", content)
    same_rows(path)

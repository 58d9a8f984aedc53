"""`help` and an editor show every option, with the default that the settings really have."""

import doctest
import inspect
import pydoc
import re
import subprocess
import sys
from importlib import metadata

import pytest
import yaml

import eulerbounds as eb
from eulerbounds.api.bounds import _Keywords
from eulerbounds.config import Config
from eulerbounds.estimators.panel.options import BoundsOptions
from eulerbounds.model.settings import Model
from eulerbounds.pipeline.project import DEFAULT_CONFIG
from eulerbounds.simulation import design
from eulerbounds.studies.habits.settings import Design, HabitOptions, OnePanel
from eulerbounds.studies.retirement import settings as retiring
from eulerbounds.studies.structural import settings as structural
from eulerbounds.studies.time_allocation import settings as couples
from eulerbounds.surveys.layouts import Layout

FUNCTIONS = [name for name in eb.__all__ if name != "InputError"]


def shown_defaults(function):
    parameters = inspect.signature(function).parameters.values()
    return {one.name: eval(repr(one.default)) for one in parameters if one.default is not one.empty}


def test_the_public_names_are_just_these():
    released = {"InputError", "bounds", "estimate", "habits", "simulate", "simulate_habits"}
    released |= {"simulate_panel", "solve"}
    added = {"example", "load", "structural", "time_allocation", "retirement", "__version__"}
    added |= {"compare", "calibrate"}
    assert set(dir(eb)) == released | added


@pytest.mark.parametrize(
    ("name", "kind", "at_none"),
    [
        ("bounds", BoundsOptions, ()),
        ("habits", HabitOptions, ()),
        ("solve", Model, ("growth", "hazard")),
        ("simulate_habits", Design, ()),
        ("structural", structural.StructuralSelection, ()),
        ("time_allocation", couples.CoupleSelection, ()),
        ("time_allocation", couples.Specification, ()),
        ("retirement", retiring.Freedom, ("free",)),
        ("retirement", retiring.PanelColumns, ("columns",)),
    ],
)
def test_each_option_is_a_keyword_with_its_true_default(name, kind, at_none):
    shown = shown_defaults(getattr(eb, name))
    assert all(shown[key] is None for key in at_none)
    assert kind(**{key: shown[key] for key in kind.model_fields if key not in at_none}) == kind()


def test_the_other_defaults_are_the_pipeline_s():
    shown = shown_defaults(eb.structural)
    first = Config.load([DEFAULT_CONFIG]).structural.specifications["per child"]
    assert {key: shown[key] for key in dict(first)} == dict(first)
    sizes = {"households": design.HOUSEHOLDS, "window": design.WINDOW, "seed": design.SEED}
    for function in (eb.simulate, eb.simulate_panel):
        assert sizes.items() <= shown_defaults(function).items()
    assert shown_defaults(eb.estimate) == {"split_age": design.SPLIT_AGE}
    for function, own in (
        (eb.simulate_habits, OnePanel()),
        (eb.time_allocation, couples.Population()),
    ):
        assert all(
            shown_defaults(function)[key] == getattr(own, key) for key in ("households", "seed")
        )


def test_every_key_of_a_layout_is_typed_and_in_the_help_of_bounds():
    shown = shown_defaults(eb.bounds)
    named = shown.keys() & Layout.model_fields.keys()
    assert set(Layout.model_fields) < set(_Keywords.__annotations__)
    assert Layout(**{key: shown[key] for key in named}) == Layout()
    assert all(f"`{key}`" in eb.bounds.__doc__ for key in Layout.model_fields.keys() - named)
    assert "drift: float | None = None" in pydoc.render_doc(eb.bounds)


@pytest.mark.slow
@pytest.mark.parametrize("name", FUNCTIONS)
def test_the_help_describes_each_argument_and_its_examples_run(name, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    function = getattr(eb, name)
    section = inspect.getdoc(function).partition("\nParameters\n")[2].partition("\n\nReturns")[0]
    listed = re.findall(r"\w+", " ".join(re.findall(r"^\S.*", section, re.MULTILINE)))
    assert sorted(listed) == sorted(inspect.signature(function).parameters)
    examples = doctest.DocTestParser().get_doctest(function.__doc__, {"eb": eb}, name, None, 0)
    assert not doctest.DocTestRunner().run(examples).failed


@pytest.mark.parametrize(
    "name", ["bounds", "habits", "structural", "time_allocation", "retirement"]
)
def test_a_misspelt_keyword_gets_advice(name):
    with pytest.raises(eb.InputError, match="Did you mean 'synthetic'"):
        getattr(eb, name)("survey.csv", synthetik=True)


@pytest.mark.slow
def test_a_type_checker_knows_the_api(tmp_path):
    pytest.importorskip("mypy", reason="needs the packages of envs/lint.txt")
    program = """import eulerbounds as eb
eb.bounds("a.dta", drift=-0.01, kids=["a", "b"], price="cpi").save("a.tex")
eb.bounds("a.dta", drif=-0.01)
eb.solve(0.5, beta="high")
eb.bounds("a.dta").tidi()
eb.bonds("a.dta")
"""
    command = [sys.executable, "-m", "mypy", "--cache-dir=/dev/null", "-c", program]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
    assert re.findall(r"^<string>:(\d): error", done.stdout, re.MULTILINE) == list("3456")


def test_the_version_is_that_of_the_citation_and_heads_the_changelog(project):
    cited = yaml.safe_load((project / "CITATION.cff").read_bytes())["version"]
    versions = re.findall(r"^## (\S+)", (project / "CHANGELOG.md").read_text("utf-8"), re.MULTILINE)
    assert eb.__version__ == cited == versions[0] == metadata.version("eulerbounds")

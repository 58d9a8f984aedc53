"""The study that CONTRIBUTING.md describes works, and needs no other edit."""

import re

import pytest

from eulerbounds.errors import InputError
from eulerbounds.exhibits import catalogue
from eulerbounds.tabular import load_csv
from workspace import outputs_in


def test_the_example_study_is_added_without_disturbing_the_others(workspace, project):
    page = (project / "CONTRIBUTING.md").read_text()
    for name, text in re.findall(r"```\w+\n# (\S+)\n(.*?)```", page, re.DOTALL):
        (workspace.folder / name).parent.mkdir(exist_ok=True)
        (workspace.folder / name).write_text(text)
    (workspace.folder / "workflow/lib/eulerbounds/studies/savings/__init__.py").touch()
    imported = "from eulerbounds.studies.savings.config import SavingsConfig\n"
    workspace.edit("config.py", "class Config(", f"{imported}class Config(SavingsConfig, ")
    snakefile, last = workspace.folder / "Snakefile", 'include: "workflow/rules/solvers.smk"\n'
    snakefile.write_text(
        snakefile.read_text().replace(last, last + last.replace("solvers", "savings"))
    )
    assert workspace.stale() == set()

    workspace.configure(savings={"years": 3})
    made = outputs_in(workspace.run("savings"))
    assert {name for name in made if "savings" not in name} == {"tables/wealth.csv", "report.html"}
    table = load_csv(workspace.results / "tables/savings_growth.csv")
    assert table["wealth"].iloc[-1] == pytest.approx(1.03**3)
    assert "Compound interest" in (workspace.results / "report.html").read_text()
    assert workspace.reported_settings()["savings"] == {"years": 3}
    assert workspace.stale() == set()


@pytest.mark.parametrize(
    ("entry", "message"),
    [
        ("{table: tables.f, title: t, captoin: c, inputs: []}", "x has the keys .*captoin"),
        ("{title: t, caption: c, inputs: []}", "Give table or figure"),
        ("{table: tabels.f, title: t, caption: c, inputs: []}", "x needs .*tabels.py"),
        ("{table: tables.f, title: t, caption: c, inputs: []}\nB: {x: {}}", "x is taken by mine"),
    ],
)
def test_a_bad_exhibit_is_named(tmp_path, monkeypatch, entry, message):
    (tmp_path / "mine").mkdir()
    (tmp_path / "mine/tables.py").touch()
    (tmp_path / "mine/exhibits.yaml").write_text(f"A:\n  x: {entry}")
    monkeypatch.setattr(catalogue, "STUDIES", tmp_path)
    with pytest.raises(InputError, match=rf"exhibits\.yaml: .*{message}"):
        catalogue.exhibits.__wrapped__()


@pytest.mark.parametrize(
    ("text", "message"),
    [("A:\n  x: {}\n  x: {}", "line 3: the key 'x' appears twice"), ("A:\n  x: a: b", "line 2: ")],
)
def test_bad_yaml_among_the_exhibits_is_found_by_its_line(tmp_path, monkeypatch, text, message):
    (tmp_path / "mine").mkdir()
    (tmp_path / "mine/exhibits.yaml").write_text(text)
    monkeypatch.setattr(catalogue, "STUDIES", tmp_path)
    with pytest.raises(InputError, match=message):
        catalogue.exhibits.__wrapped__()

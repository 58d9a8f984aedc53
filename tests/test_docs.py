"""The docs' examples run, their links lead somewhere, and they name every setting and exhibit."""

import re
import subprocess
import sys
from pathlib import Path

import pytest
import yaml
from pydantic import BaseModel

from eulerbounds.pipeline.project import ROOT
from eulerbounds.pipeline.study import Study
from eulerbounds.settings import config, model, studies
from eulerbounds.settings.panel import resolve_layout

PATTERNS = ("README.md", "config/*.md", "data/*/README.md", "docs/*.md")
PAGES = sorted(page for pattern in PATTERNS for page in ROOT.glob(pattern))


def text(page):
    return (ROOT / page).read_text(encoding="utf-8")


def blocks(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```", text(page), re.MULTILINE | re.DOTALL)


def anchors(page):
    headings = re.findall(r"^#+ (.*)", text(page), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


def name(page):
    return page.relative_to(ROOT).as_posix()


@pytest.mark.parametrize("page", [page for page in PAGES if blocks(page, "python")], ids=name)
def test_python_examples_run(page, tmp_path):
    program = "\n".join(blocks(page, "python"))
    done = subprocess.run(
        [sys.executable, "-c", program], cwd=tmp_path, text=True, capture_output=True
    )
    assert done.returncode == 0, done.stderr
    assert done.stdout


def test_yaml_examples_are_accepted(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("data/raw").mkdir(parents=True)
    Path("data/raw/survey.csv").touch()
    Path("mine.yaml").write_text(blocks("config/README.md", "yaml")[0])
    Path("layout.yaml").write_text(blocks("docs/panels.md", "yaml")[0])
    assert Study([Path("mine.yaml")]).scenarios["can_borrow"].kappa == 0.5
    assert resolve_layout("layout.yaml").trim == 0.01


@pytest.mark.parametrize("page", PAGES, ids=name)
def test_links_lead_somewhere(page):
    for link in re.findall(r"\]\((?!https?:)([^)]+)\)", text(page)):
        file, _, anchor = link.partition("#")
        target = page.parent / file if file else page
        assert target.exists(), link
        assert not anchor or anchor in anchors(target), link


def test_every_setting_is_documented():
    manual = "".join(map(text, ("config/README.md", "docs/structural.md", "docs/solvers.md")))
    keys = {
        key
        for module in (config, model, studies)
        for block in vars(module).values()
        if isinstance(block, type) and issubclass(block, BaseModel)
        for key in block.model_fields
    }
    assert {key for key in keys if not re.search(rf"[`{{. ]{key}[`,.}}]", manual)} == set()


def test_every_exhibit_and_script_is_listed():
    sections = yaml.safe_load(text("workflow/report/exhibits.yaml")).values()
    names = {exhibit for section in sections for exhibit in section["exhibits"]}
    names |= {script.name for script in (ROOT / "scripts").glob("*.py")}
    assert {item for item in names if f"`{item}`" not in text("docs/replication.md")} == set()

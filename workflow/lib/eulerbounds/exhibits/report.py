"""The report: one page that needs no other file."""

import base64
import re
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import jinja2
import yaml
from markupsafe import Markup

from eulerbounds.exhibits.finding import Finding
from eulerbounds.sources import ROOT

TEMPLATES = ROOT / "workflow" / "report"


def render_report(
    template: Path, results: Path, content: dict[str, Any], findings: Sequence[Finding]
) -> str:
    def table(name: str) -> Markup:
        # Table.save has escaped every entry.
        return Markup((results / "tables" / f"{name}.html").read_text(encoding="utf-8"))

    def image(name: str) -> str:
        return data_address((results / "figures" / f"{name}.png").read_bytes())

    settings = yaml.safe_dump(
        _without_folders(content["config"]),
        sort_keys=False,
        allow_unicode=True,
        default_flow_style=None,
    )
    titles = {
        entry["name"]: entry["title"]
        for entries in content["sections"].values()
        for entry in entries
    }
    return load_template(template).render(
        content, table=table, image=image, settings=settings, findings=findings, titles=titles
    )


def load_template(template: Path) -> jinja2.Template:
    """It may extend another in its folder."""
    environment = jinja2.Environment(
        loader=jinja2.FileSystemLoader(template.parent),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters["with_code"] = _with_code
    return environment.from_string(template.read_text(encoding="utf-8"))


def _with_code(text: str) -> Markup:
    """What is in backticks is set as code, which a click selects whole."""
    parts = re.split(r"`([^`]+)`", text)
    return Markup().join(
        Markup("<code>{}</code>").format(part) if place % 2 else part
        for place, part in enumerate(parts)
    )


def _without_folders(setting: Any) -> Any:
    """A page is passed on, so it must not show where its author keeps files."""
    if isinstance(setting, dict):
        return {key: _without_folders(value) for key, value in setting.items()}
    if isinstance(setting, list):
        return list(map(_without_folders, setting))
    return (
        Path(setting).name if isinstance(setting, str) and Path(setting).is_absolute() else setting
    )


def data_address(png: bytes) -> str:
    return f"data:image/png;base64,{base64.b64encode(png).decode()}"

"""A study as the shared rules see it: its exhibits' files, and its place in the report."""

import platform
import sys
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from eulerbounds.exhibits.catalogue import FORMATS, Exhibit, exhibits
from eulerbounds.pipeline.config import ADDED_PANELS, SharedConfig
from eulerbounds.pipeline.names import fingerprint
from eulerbounds.pipeline.panel_source import PanelSource
from eulerbounds.pipeline.project import project_file
from eulerbounds.pipeline.results import Results, SettingsFile
from eulerbounds.sources import deployed_versions, version_of

REPORTED_PACKAGES = (
    "eulerbounds", "snakemake", "linearmodels", "matplotlib", "numba", "numpy", "pandas", "scipy",
    "statsmodels",
)  # fmt: skip


@dataclass(frozen=True)
class Study:
    name: str
    target: str  # its name, unless this is the part that a second target makes
    results: Results
    # What exhibits.yaml calls an input that is neither in tables/ nor published. The key
    # EXHIBIT/INPUT holds for one exhibit alone.
    inputs: Mapping[str, Sequence[str | SettingsFile]] = field(default_factory=dict)
    # An optional study stays in the report until these settings change.
    optional_with: Sequence[Any] | None = None
    extra_packages: Sequence[str] = ()
    idle: Sequence[str] = ()  # Exhibits with nothing to show, which are made only on request.

    @property
    def exhibits(self) -> list[Exhibit]:
        own = (exhibit for exhibit in exhibits().values() if exhibit.target == self.target)
        return [exhibit for exhibit in own if exhibit.name not in self.idle]

    @property
    def exhibit_files(self) -> list[str]:
        return [file for exhibit in self.exhibits for file in self.files_of(exhibit)]

    def files_of(self, exhibit: Exhibit) -> list[str]:
        stem = self.results.path(f"{exhibit.kind}s/{exhibit.name}")
        return [f"{stem}.{suffix}" for suffix in FORMATS[exhibit.kind]]

    @property
    def marker(self) -> str:
        """A file that says that an optional study was finished with today's settings."""
        return self.results.path(f"{self.target}/finished_{fingerprint(self.optional_with)}")

    def shown_in(self, exhibit: Exhibit) -> list[str | SettingsFile]:
        return [
            source
            for name in exhibit.inputs
            for source in self.inputs.get(f"{exhibit.name}/{name}") or self._find(name)
        ]

    def is_reported(self, requested: bool) -> bool:
        """The default target never starts an optional study, but keeps a finished one fresh."""
        if self.optional_with is None or requested:
            return True
        if not Path(self.marker).exists():
            return False
        if absent := [name for name in self.extra_packages if not version_of(name)]:
            print(
                f"warning: the report leaves out {self.target}, as {absent[0]} is not installed. "
                f"Run the target {self.target} to bring it back.",
                file=sys.stderr,
            )
        return not absent

    def _find(self, name: str) -> Sequence[str | SettingsFile]:
        if name.startswith("published_"):
            return [project_file(f"data/published/{self.name}/{name}.csv")]
        return self.inputs.get(name, [self.results.path(f"tables/{name}.csv")])


def report_content(
    config: SharedConfig, studies: Iterable[Study], shown: Sequence[Study]
) -> dict[str, Any]:
    """The page's sections, with the settings that they came from and no others."""
    sections: dict[str, list[dict[str, Any]]] = {}
    for exhibit in (exhibit for study in shown for exhibit in study.exhibits):
        entry = {
            key: getattr(exhibit, key) for key in ("name", "kind", "title", "caption", "folded")
        }
        sections.setdefault(exhibit.section, []).append(entry)
    left_out = {study.name for study in studies} - {study.name for study in shown}
    settings = config.model_dump(exclude={"results", *left_out})
    settings["panels"] = {
        name: None if source is None else _as_in_a_config(source)
        for name, source in (config.panels | config.surveys).items()
        if source or name in ADDED_PANELS
    }
    packages = [*REPORTED_PACKAGES, *(name for study in shown for name in study.extra_packages)]
    versions = {name: version for name in packages if (version := version_of(name))}
    return {
        "sections": sections,
        "synthetic": config.needs_stand_in,
        "bundled": config.bundled,
        "warnings": config.warnings,
        "config": settings,
        "versions": {"Python": deployed_versions.get("python", platform.python_version())}
        | versions,
    }


def _as_in_a_config(source: PanelSource) -> PanelSource | dict[str, Any]:
    """The bundled file's path differs from one install to the next, and a config needs none."""
    spelt_out = source.spelt_out()
    return spelt_out.model_dump(exclude={"path"}) if source.is_bundled else spelt_out

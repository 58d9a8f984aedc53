"""The exhibits to make, what each one reads, and what goes into the report."""

import platform
from collections.abc import Collection
from pathlib import Path
from typing import Any

from eulerbounds.pipeline.plan import Plan
from eulerbounds.pipeline.project import ROOT, project_file
from eulerbounds.pipeline.stamps import LIBRARIES, fingerprint, version_of
from eulerbounds.settings.yaml_file import read_yaml

FORMATS = {"table": ("csv", "tex", "md", "html"), "figure": ("pdf", "png")}


class Catalogue:
    def __init__(self, plan: Plan, requested: Collection[str]) -> None:
        """`requested` is the command line. Snakemake parses the Snakefile before its targets."""
        self.plan, self.requested = plan, set(requested)
        self.sections = read_yaml(ROOT / "workflow" / "report" / "exhibits.yaml")
        self.exhibits = {
            name: {"name": name, "section": heading, "target": section["target"], "folded": False}
            | exhibit
            for heading, section in self.sections.items()
            for name, exhibit in section["exhibits"].items()
        }
        # Rule files add the inputs that are not a table in results/tables.
        self.named_inputs: dict[str, list[str]] = {}

    def pattern(self, kind: str) -> str:
        return "|".join(name for name, exhibit in self.exhibits.items() if exhibit["kind"] == kind)

    def inputs(self, wildcards: Any) -> list[str]:
        return [
            path for name in self.exhibits[wildcards.name]["inputs"] for path in self._find(name)
        ]

    def stamp_exhibits(self) -> None:
        """So that a new title, or one shard fewer, is seen even without Snakemake's metadata."""
        for name, exhibit in self.exhibits.items():
            shown = [self.named_inputs.get(source, source) for source in exhibit["inputs"]]
            self.plan.stamps.settings(f"exhibits/{name}", title=exhibit["title"], inputs=shown)

    def files(self, *targets: str) -> list[str]:
        return [
            self.plan.path(f"{exhibit['kind']}s/{name}.{suffix}")
            for name, exhibit in self.exhibits.items()
            if exhibit["target"] in targets
            for suffix in FORMATS[exhibit["kind"]]
        ]

    def marker(self, target: str) -> str:
        """A file that says that an optional target was finished with today's settings."""
        config = self.plan.config
        settings = [config.seed, getattr(config, target)]
        if target == "structural":
            panel = self.plan.study.panels.get(str(config.structural.panel))
            settings += [config.model, config.split_age, panel or config.synthetic_panel]
        return self.plan.path(f"{target}/finished_{fingerprint(settings)}")

    def optional_target(self, target: str) -> list[str]:
        """Its exhibits, and the report too if there is one to bring up to date."""
        report = self.plan.path("report.html")
        return [self.marker(target), *self.files(target), *([report] * Path(report).exists())]

    def reported_targets(self) -> list[str]:
        """Sections made with other settings are left out, so that `all` never starts them anew."""
        optional = dict.fromkeys(section["target"] for section in self.sections.values())
        return [
            target
            for target in optional
            if target == "all" or target in self.requested or Path(self.marker(target)).exists()
        ]

    def report_settings(self) -> str:
        targets, plan = self.reported_targets(), self.plan
        packages = ("eulerbounds", "snakemake", *LIBRARIES)
        versions = {name: version_of(name) for name in packages if version_of(name)}
        return plan.stamps.settings(
            "report",
            sections={
                heading: [self.exhibits[name] for name in section["exhibits"]]
                for heading, section in self.sections.items()
                if section["target"] in targets
            },
            synthetic=not plan.study.panels,
            config=plan.config,
            versions={"Python": platform.python_version()} | versions,
        )

    def _find(self, name: str) -> list[str]:
        if name.startswith("published_"):
            return [project_file(f"data/published/{name}.csv")]
        return self.named_inputs.get(name, [self.plan.path(f"tables/{name}.csv")])

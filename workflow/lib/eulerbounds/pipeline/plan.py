"""The files that a study needs, and the settings of each step."""

import os
import sys
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from filelock import FileLock, Timeout

from eulerbounds.errors import InputError, did_you_mean, plain_errors
from eulerbounds.pipeline.project import ROOT
from eulerbounds.pipeline.resources import MEMORY_PER_FILE_SIZE, memory
from eulerbounds.pipeline.stamps import Stamps, fingerprint
from eulerbounds.pipeline.study import SYNTHETIC, SYNTHETIC_STRUCTURAL, Study, shards, slug
from eulerbounds.settings.config import distinct
from eulerbounds.settings.model import Model
from eulerbounds.settings.panel import BoundsOptions

# Held until the process ends. Unlike Snakemake's own lock, it does not outlive a kill -9.
_locks: dict[Path, FileLock] = {}


def start(workflow: Any) -> "Plan":
    """Check the config of a Snakemake `workflow`, and get its jobs' environment ready."""
    given = workflow.config_settings
    with plain_errors():
        study = Study(given.configfiles, given.config)
        results = Path(study.config.results)
        if workflow.is_main_process:
            _lock(results)
        plan = Plan(study, Stamps(results / "settings", writable=workflow.is_main_process))
    _prepend("PATH", Path(sys.executable).parent)
    _prepend("PYTHONPATH", ROOT / "workflow" / "lib")
    os.environ["EULERBOUNDS_SCRIPTS"] = str(ROOT / "scripts")
    return plan


def _prepend(variable: str, folder: Path) -> None:
    os.environ[variable] = os.pathsep.join(filter(None, [str(folder), os.environ.get(variable)]))


def _lock(results: Path) -> None:
    results.mkdir(parents=True, exist_ok=True)
    lock = _locks.setdefault(results.resolve(), FileLock(results / ".lock", thread_local=False))
    try:
        lock.acquire(blocking=False)
    except Timeout:
        raise InputError(
            f"Another run is writing to {results}. Wait for it, or set another `results` folder."
        ) from None


class Plan:
    def __init__(self, study: Study, stamps: Stamps) -> None:
        self.study, self.config, self.stamps = study, study.config, stamps
        self.results = Path(self.config.results)
        self.cells = {(cell.scenario, theta_name(cell.theta)): cell for cell in study.cells}
        self.models: dict[str, Model] = {}
        for name, model in study.scenarios.items():
            self._add_model(name, model)
        self.variants: dict[str, dict[str, Any]] = {}
        self.map_cells = self._map_cells()
        self.sensitivity_cells = self._sensitivity_cells()
        self.panel_names = list(study.panels) or [SYNTHETIC]
        self.panel_sources = {slug(name): source for name, source in study.panels.items()}
        self._stamp_panels()

    def path(self, relative: str) -> str:
        return str(self.results / relative)

    def log(self, name: str) -> str:
        return self.path(f"logs/{name}.log")

    def calibration(self, model: Model) -> str:
        """The calibration of a model that is not a scenario. Equal models share one."""
        return self.path(f"calibration/{self._add_model(f'_{fingerprint(model)}', model)}.npz")

    def fitted_hazard(self, wildcards: Any) -> list[str]:
        panel = self._lookup(self.models, wildcards.model).hazard.panel
        return [self.path(f"calibration/hazard_{fingerprint(panel)}.json")] if panel else []

    def hazard_file(self, wildcards: Any) -> str:
        panels = [model.hazard.panel for model in self.models.values()]
        return next(p.path for p in panels if p and fingerprint(p) == wildcards.hazard)

    def solution_source(self, wildcards: Any) -> str:
        """Only table cells keep their policy. The rest solve again, which costs less than a job."""
        cell = self.cells.get((wildcards.scenario, wildcards.theta))
        if cell and cell.in_tables:
            return self.path(f"policies/{cell.scenario}/theta_{wildcards.theta}.npz")
        self._lookup(self.study.scenarios, wildcards.scenario)
        return self.path(f"calibration/{wildcards.scenario}.npz")

    def solution_arguments(self, wildcards: Any) -> list[str]:
        source = self.solution_source(wildcards)
        if Path(source).parent.name == "calibration" and Path(source).stem == wildcards.scenario:
            return ["--calibration", source, f"--theta={wildcards.theta}"]
        return ["--policy", source]

    def cell_shards(self, wildcards: Any) -> list[str]:
        return self.shards(wildcards.scenario, wildcards.theta)

    def shards(self, scenario: str, theta: str) -> list[str]:
        spans = shards(self.cells[scenario, theta].runs, self.config.shard_runs)
        return [self.path(f"sums/{scenario}/theta_{theta}/runs_{span}.npz") for span in spans]

    def cell_files(self, pattern: str, only_tables: bool = False) -> list[str]:
        return [
            self.path(pattern.format(scenario=scenario, theta=theta))
            for (scenario, theta), cell in self.cells.items()
            if cell.in_tables or not only_tables
        ]

    def cell_labels(self, only_tables: bool = False) -> list[dict[str, Any]]:
        cells = [cell for cell in self.cells.values() if cell.in_tables or not only_tables]
        return [{"scenario": cell.scenario, "theta": cell.theta} for cell in cells]

    def panel_label(self, name: str) -> str:
        source = self.study.panels.get(name)
        return f"{name} (synthetic)" if source and source.synthetic else name

    def panel_memory(self, wildcards: Any, attempt: int) -> int:
        source = self.panel_sources.get(wildcards.panel)
        megabytes = source.path.stat().st_size / 1e6 if source else 0
        return memory(600 + MEMORY_PER_FILE_SIZE * megabytes)(wildcards, attempt)

    def panel_file(self, wildcards: Any) -> str:
        source = self.panel_sources.get(wildcards.panel)
        return str(source.path) if source else self.path(f"panels/{wildcards.panel}.csv")

    def panel_result(self, name: str) -> str:
        return self.path(f"panels/{slug(name)}.bounds.json")

    def variant_files(self, cells: list[dict[str, Any]]) -> list[str]:
        return list(dict.fromkeys(self.path(f"variants/{cell['variant']}") for cell in cells))

    def _add_model(self, name: str, model: Model) -> str:
        self.models[name] = model
        self.stamps.settings(f"models/{name}", **dict(model))
        if panel := model.hazard.panel:
            self.stamps.settings(f"hazards/{fingerprint(panel)}", [Path(panel.path)], **dict(panel))
        return name

    def _variant(
        self, model: Model, thetas: Sequence[float], runs: int, split_age: int, **labels: Any
    ) -> list[dict[str, Any]]:
        """A model that is simulated at a few θ in one job. Equal requests share the job."""
        name = fingerprint([model, distinct(thetas), runs])
        self.variants[name] = {
            "calibration": self.calibration(model),
            "thetas": [theta_name(theta) for theta in distinct(thetas)],
            "runs": f"0-{runs - 1}",
        }
        return [
            {
                "variant": name,
                "sums": self.path(f"variants/{name}/theta_{theta_name(theta)}.npz"),
                "split_age": split_age,
                "labels": labels | {"theta": theta},
            }
            for theta in distinct(thetas)
        ]

    def _map_cells(self) -> list[dict[str, Any]]:
        settings, study = self.config.bounds_map, self.study
        rows = [(*key, model, self.config.split_age) for key, model in study.map_models.items()]
        rows += [("split_age", age, study.model, int(age)) for age in distinct(settings.split_age)]
        return [
            cell
            for setting, value, model, split_age in rows
            for cell in self._variant(
                model, settings.thetas, settings.runs, split_age, setting=setting, value=value
            )
        ]

    def _sensitivity_cells(self) -> list[dict[str, Any]]:
        config = self.config
        return [
            cell
            for name, model in self.study.sensitivity_models.items()
            for cell in self._variant(
                model, config.thetas, config.sensitivity.runs, config.split_age, variant=name
            )
        ]

    def _stamp_panels(self) -> None:
        stamp = self.stamps.settings
        for name, source in self.study.panels.items():
            stamp(f"panels/{slug(name)}", source.files(), path=source.path, layout=source.layout)
            stamp(
                f"bounds/{slug(name)}",
                name=name,
                synthetic=source.synthetic,
                options=source.options,
            )
        for name in (SYNTHETIC, SYNTHETIC_STRUCTURAL):
            stamp(f"panels/{name}", path=self.path(f"panels/{name}.csv"), layout="default")
            stamp(f"bounds/{name}", name=name, synthetic=True, options=BoundsOptions())

    @staticmethod
    def _lookup(models: dict[str, Model], name: str) -> Model:
        if name not in models:
            scenarios = [known for known in models if not known.startswith("_")]
            sys.exit(f"error: no scenario '{name}'. {did_you_mean(name, scenarios)}")
        return models[name]


def theta_name(theta: float) -> str:
    """The shortest text that reads back as the same number."""
    return repr(theta).removesuffix(".0")

"""The Snakefile's first step: from Snakemake's `workflow` to a config and a results folder."""

import gc
import os
import re
import sys
from collections.abc import Mapping
from pathlib import Path
from typing import Any, TypeVar

from snakemake.path_modifier import PathModifier
from snakemake.settings.types import DeploymentMethod

from eulerbounds.caches import RUN_CACHE, use_writable_caches
from eulerbounds.errors import plain_errors
from eulerbounds.pipeline.config import SharedConfig
from eulerbounds.pipeline.dag import judge_by_content
from eulerbounds.pipeline.job_status import NOTES, NOTES_VARIABLE
from eulerbounds.pipeline.overrides import with_nulls
from eulerbounds.pipeline.plan import watched
from eulerbounds.pipeline.project import ENVIRONMENT, OWN_CONFIG, ROOT, SCRIPTS
from eulerbounds.pipeline.results import Results
from eulerbounds.pipeline.trial import ASIDE, must_go_aside
from eulerbounds.sources import PACKAGE, deployed_versions

Config = TypeVar("Config", bound=SharedConfig)


def start(workflow: Any, kind: type[Config], given: Mapping[str, Any]) -> tuple[Config, Results]:
    """Stops if the config is wrong, and writes no result. `given` is the Snakefile's `config`."""
    with plain_errors():
        if workflow.modifier.is_main_snakefile():
            _spare_imports_from_sweeps()
            config = _load(kind, workflow.config_settings)
        else:
            config = kind.load((), given, "the config of the eulerbounds module")
    folder = _take_over_prefix(workflow, config.results)
    warnings = [*config.idle_nulls, *config.warnings]
    if must_go_aside(config, folder):
        warnings.append(
            f"{folder}/ holds another config's results, so this trial goes to {folder / ASIDE}/."
            " Set `results` to choose a folder yourself."
        )
        folder /= ASIDE
    for warning in warnings:
        print(f"warning: {warning}", file=sys.stderr)
    results = Results(folder, config.trial)
    for plan in watched:
        plan.results, plan.warned = results, "\n".join(warnings)
    judge_by_content(workflow, config, results)
    _prepare_for_steps(workflow)
    return config, results


def _spare_imports_from_sweeps() -> None:
    """Sweeps are a fifth of Snakemake's start and exit, and a Slurm job has two of each."""
    gc.freeze()
    gc.set_threshold(100_000)


def _load(kind: type[Config], given: Any) -> Config:
    """Snakemake's own reading of the files keeps no names, and lets a repeated key pass."""
    files = list(given.configfiles)
    if OWN_CONFIG.exists() and not any(map(OWN_CONFIG.samefile, files)):
        files.insert(0, OWN_CONFIG)
    return kind.load(files, with_nulls(given.config, given.config_args or ()))


def _prepare_for_steps(workflow: Any) -> None:
    use_writable_caches(RUN_CACHE)
    _prepend("PATH", Path(sys.executable).parent)
    _prepend("PYTHONPATH", ROOT / "workflow" / "lib")
    os.environ["EULERBOUNDS_SCRIPTS"] = str(SCRIPTS)
    os.environ[NOTES_VARIABLE] = str(NOTES.absolute())
    # A conda job loses PYTHONPATH. See envs/environment.post-deploy.sh.
    os.environ["EULERBOUNDS_LIBRARY"] = str(PACKAGE)
    if DeploymentMethod.CONDA in workflow.deployment_settings.deployment_method:
        pins = re.findall(r"- ([\w-]+)==?([\w.]+)", ENVIRONMENT.read_text(encoding="utf-8"))
        deployed_versions.update(pin for pin in pins if pin[0] != "snakemake")


def _take_over_prefix(workflow: Any, results: str) -> Path:
    """A module's `prefix` moves the results alone. Snakemake would miss the paths in settings."""
    folder = workflow.modifier.path_modifier.replace_prefix(f"{Path(results)}/")
    workflow.modifier.path_modifier = PathModifier(None, None, workflow)
    return Path(folder)


def _prepend(variable: str, folder: Path) -> None:
    os.environ[variable] = os.pathsep.join(filter(None, [str(folder), os.environ.get(variable)]))

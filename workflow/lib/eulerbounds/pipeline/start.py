"""The Snakefile's first step: from Snakemake's `workflow` to a config and a results folder."""

import gc
import os
import sys
from collections.abc import Mapping
from pathlib import Path
from typing import Any, TypeVar

from eulerbounds.caches import RUN_CACHE, use_writable_caches
from eulerbounds.errors import plain_errors
from eulerbounds.pipeline.config import SharedConfig
from eulerbounds.pipeline.internals import Workflow, is_a_module
from eulerbounds.pipeline.job_status import NOTES, NOTES_VARIABLE
from eulerbounds.pipeline.overrides import with_nulls
from eulerbounds.pipeline.plan import watched
from eulerbounds.pipeline.project import ENVIRONMENT, OWN_CONFIG, ROOT, SCRIPTS
from eulerbounds.pipeline.results import Results
from eulerbounds.pipeline.trial import ASIDE, must_go_aside
from eulerbounds.sources import PACKAGE, deployed_versions, pins_in

Config = TypeVar("Config", bound=SharedConfig)


def start(snakemake: Any, kind: type[Config], given: Mapping[str, Any]) -> tuple[Config, Results]:
    """Stops if the config is wrong, and writes no result. `given` is the Snakefile's `config`."""
    workflow = Workflow(snakemake)
    with plain_errors():
        if not is_a_module(snakemake):
            _spare_imports_from_sweeps()
            config = _load(kind, workflow)
        else:
            config = kind.load((), given, "the config of the eulerbounds module")
    folder = workflow.take_over_prefix(config.results)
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
        plan.config, plan.results, plan.warned = config, results, "\n".join(warnings)
    workflow.supervisor().add(config, results)
    _prepare_for_steps(workflow)
    return config, results


def _spare_imports_from_sweeps() -> None:
    """Sweeps are a fifth of Snakemake's start and exit, and a Slurm job has two of each."""
    gc.freeze()
    gc.set_threshold(100_000)


def _load(kind: type[Config], workflow: Workflow) -> Config:
    """Snakemake's own reading of the files keeps no names, and lets a repeated key pass."""
    files = list(workflow.config_files)
    if OWN_CONFIG.exists() and not any(map(OWN_CONFIG.samefile, files)):
        files.insert(0, OWN_CONFIG)
    return kind.load(files, with_nulls(workflow.config, workflow.config_arguments))


def _prepare_for_steps(workflow: Workflow) -> None:
    use_writable_caches(RUN_CACHE)
    _prepend("PATH", Path(sys.executable).parent)
    _prepend("PYTHONPATH", ROOT / "workflow" / "lib")
    os.environ["EULERBOUNDS_SCRIPTS"] = str(SCRIPTS)
    os.environ[NOTES_VARIABLE] = str(NOTES.absolute())
    # A conda job loses PYTHONPATH. See envs/environment.post-deploy.sh.
    os.environ["EULERBOUNDS_LIBRARY"] = str(PACKAGE)
    if workflow.uses_conda:
        pins = pins_in(ENVIRONMENT).items()
        deployed_versions.update(
            (name.replace("-", "_"), version) for name, version in pins if name != "snakemake"
        )


def _prepend(variable: str, folder: Path) -> None:
    os.environ[variable] = os.pathsep.join(filter(None, [str(folder), os.environ.get(variable)]))

"""The Snakefile's first step: from Snakemake's `workflow` to a config and a results folder."""

import os
import sys
from collections.abc import Mapping
from pathlib import Path
from typing import Any, TypeVar

from snakemake.path_modifier import PathModifier

from eulerbounds.errors import plain_errors
from eulerbounds.pipeline.config import SharedConfig
from eulerbounds.pipeline.dag import judge_by_content
from eulerbounds.pipeline.project import ROOT, SCRIPTS
from eulerbounds.pipeline.results import Results

Config = TypeVar("Config", bound=SharedConfig)


def start(workflow: Any, kind: type[Config], given: Mapping[str, Any]) -> tuple[Config, Results]:
    """Stops if the config is wrong, and writes nothing. `given` is the Snakefile's `config`."""
    with plain_errors():
        if workflow.modifier.is_main_snakefile():
            # Snakemake's own reading of these keeps no file names, and lets a repeated key pass.
            config = kind.load(
                workflow.config_settings.configfiles, workflow.config_settings.config
            )
        else:
            config = kind.load((), given, "the config of the eulerbounds module")
    for warning in config.warnings:
        print(f"warning: {warning}", file=sys.stderr)
    results = Results(_take_over_prefix(workflow, config.results))
    judge_by_content(workflow, results)
    _prepend("PATH", Path(sys.executable).parent)
    _prepend("PYTHONPATH", ROOT / "workflow" / "lib")
    os.environ["EULERBOUNDS_SCRIPTS"] = str(SCRIPTS)
    return config, results


def _take_over_prefix(workflow: Any, results: str) -> Path:
    """A module's `prefix` moves the results alone. Snakemake would miss the paths in settings."""
    folder = workflow.modifier.path_modifier.replace_prefix(f"{Path(results)}/")
    workflow.modifier.path_modifier = PathModifier(None, None, workflow)
    return Path(folder)


def _prepend(variable: str, folder: Path) -> None:
    os.environ[variable] = os.pathsep.join(filter(None, [str(folder), os.environ.get(variable)]))

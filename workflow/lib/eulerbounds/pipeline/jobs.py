"""What we read off one of Snakemake's jobs."""

import json
import re
from pathlib import Path
from typing import Any

from eulerbounds.exhibits.catalogue import Function
from eulerbounds.pipeline.plan import USUAL_SECONDS, PlannedStep
from eulerbounds.pipeline.project import SCRIPTS
from eulerbounds.pipeline.records import Step
from eulerbounds.pipeline.results import SettingsFile

_SCRIPT = re.compile(r"\$EULERBOUNDS_SCRIPTS/([\w/.-]+)")


def scripts_of(job: Any) -> list[Path]:
    return [SCRIPTS / name for name in _SCRIPT.findall(job.rule.shellcmd or "")]


def step_of(job: Any) -> Step:
    command, functions = job.rule.shellcmd or "", params_of(job, Function)
    # Params that the command does not use, such as a caption, change no output.
    used = {name: value for name, value in job.params.items() if f"{{params.{name}" in command}
    used |= {"function": functions} if functions else {}
    return Step(
        command={"shell": command, **json.loads(json.dumps(used, default=str))},
        settings=params_of(job, SettingsFile),
        code=[*scripts_of(job), *(function.file for function in functions)],
        inputs=[str(file) for file in job.input],
        outputs=[str(file) for file in job.output],
        logs=[str(file) for file in job.log],
    )


def params_of(job: Any, kind: type) -> list[Any]:
    lists = (value if isinstance(value, list) else [value] for value in job.params)
    return [item for items in lists for item in items if isinstance(item, kind)]


def planned(job: Any) -> PlannedStep:
    seconds = USUAL_SECONDS + job.params.get("seconds", 0)
    return PlannedStep(job.rule.name, seconds, list(map(str, job.log)))

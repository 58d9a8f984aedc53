"""One of Snakemake's jobs, in our own terms."""

import json
import re
from collections.abc import Callable, Hashable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from eulerbounds.exhibits.catalogue import Function
from eulerbounds.pipeline.plan import USUAL_SECONDS, PlannedStep
from eulerbounds.pipeline.project import SCRIPTS
from eulerbounds.pipeline.records import Step
from eulerbounds.pipeline.results import SettingsFile
from eulerbounds.pipeline.unlisted import UnlistedInput

_SCRIPT = re.compile(r"\$EULERBOUNDS_SCRIPTS/([\w/.-]+)")


@dataclass(frozen=True, eq=False)
class Job:
    key: Hashable
    rule: str
    command: str
    runs_nothing: bool
    panel: str | None
    outputs: list[str]
    # Snakemake works these out only when they are asked for.
    inputs: Callable[[], list[str]]
    logs: Callable[[], list[str]]
    params: Callable[[], dict[str, Any]]
    number: Callable[[], int]
    waits_for: Callable[[], list["Job"]]

    @property
    def scripts(self) -> list[Path]:
        return [SCRIPTS / name for name in _SCRIPT.findall(self.command)]

    def step(self) -> Step:
        command, functions = self.command, self.params_of(Function)
        # Params that the command does not use, such as a caption, change no output.
        used = {key: value for key, value in self.params().items() if f"{{params.{key}" in command}
        used |= {"function": functions} if functions else {}
        return Step(
            command={"shell": command, **json.loads(json.dumps(used, default=str))},
            settings=self.params_of(SettingsFile),
            code=[*self.scripts, *(function.file for function in functions)],
            inputs=[*self.inputs(), *(str(file.path) for file in self.params_of(UnlistedInput))],
            outputs=self.outputs,
            logs=self.logs(),
        )

    def params_of(self, kind: type) -> list[Any]:
        lists = (value if isinstance(value, list) else [value] for value in self.params().values())
        return [item for items in lists for item in items if isinstance(item, kind)]

    def planned(self) -> PlannedStep:
        return PlannedStep(self.rule, USUAL_SECONDS + self.params().get("seconds", 0), self.logs())

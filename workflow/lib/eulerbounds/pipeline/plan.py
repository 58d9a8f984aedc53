"""What a run is about to do, for whoever shows its progress."""

from dataclasses import dataclass, field
from typing import Any, NamedTuple

from eulerbounds.pipeline.results import Results

USUAL_SECONDS = 0.2  # of a step whose rule has no `seconds` among its params


class PlannedStep(NamedTuple):
    rule: str
    seconds: float  # rough; only its size beside the others matters
    logs: list[str]


@dataclass
class Plan:
    target_names: list[str] = field(default_factory=list)
    steps: dict[int, PlannedStep] = field(default_factory=dict)  # those that are due, by job id
    files: list[str] = field(default_factory=list)  # what the targets stand for
    outputs: set[str] = field(default_factory=set)  # of every step behind them, due or not
    config: Any = None  # the whole of it, whose class is above the pipeline
    results: Results | None = None
    warned: str = ""  # what was said of the config, which steps may say again
    step_warnings: dict[str, str] = field(default_factory=dict)  # each with a log that has it


# Snakemake's log does not say all this, so the graph of jobs fills in each plan that is put here.
watched: list[Plan] = []

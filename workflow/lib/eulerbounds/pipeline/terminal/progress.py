"""How far a run has come, and how long the rest may take."""

import time
from collections.abc import Callable

from eulerbounds.pipeline.plan import Plan

STAGES_SHOWN = 2
# Before this, an estimate would mostly measure start-up.
SETTLING_SECONDS, SETTLING_SHARE = 3, 0.02


class Progress:
    def __init__(self, plan: Plan, clock: Callable[[], float] = time.monotonic) -> None:
        self._steps, self._clock, self._began = plan.steps, clock, clock()
        self.total = len(self._steps)
        self._running: dict[int, float] = {}
        self._finished: set[int] = set()
        self._work = sum(step.seconds for step in self._steps.values())
        # What the finished steps were expected to take, and what they took.
        self._expected = self._taken = 0.0

    def start(self, job: int) -> None:
        if job in self._steps:
            self._running[job] = self._clock()

    def stop(self, job: int, succeeded: bool) -> None:
        if (started := self._running.pop(job, None)) is not None and succeeded:
            self._finished.add(job)
            self._expected += self._steps[job].seconds
            self._taken += self._clock() - started

    @property
    def share(self) -> float:
        """Of the work. A running step counts at the pace of the finished ones."""
        pace, now = self._expected / self._taken if self._taken else 0, self._clock()
        begun = sum(
            min(pace * (now - started), 0.9 * self._steps[job].seconds)
            for job, started in list(self._running.items())
        )
        return (self._expected + begun) / self._work

    @property
    def stage(self) -> str:
        rules = dict.fromkeys(self._steps[job].rule for job in list(self._running))
        return ", ".join(list(rules)[:STAGES_SHOWN]).replace("_", " ")

    @property
    def count(self) -> str:
        return f"{len(self._finished):,} of {steps_text(self.total)}"

    @property
    def time_left(self) -> str:
        share, spent = self.share, self._clock() - self._began
        if spent < SETTLING_SECONDS or share < SETTLING_SHARE:
            return ""
        return f"about {duration(spent * (1 - share) / share)} left"


def steps_text(count: int) -> str:
    return f"{count:,} step{'' if count == 1 else 's'}"


def duration(seconds: float) -> str:
    minutes, rest = divmod(max(round(seconds), 1), 60)
    if minutes >= 60:
        return f"{minutes // 60} h {minutes % 60} min"
    return f"{minutes} min {rest} s" if minutes else f"{rest} s"

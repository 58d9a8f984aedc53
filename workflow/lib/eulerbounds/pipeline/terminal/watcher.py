"""Follows Snakemake's log: moves the display, notes warnings, and explains a failure."""

import logging
import re
from pathlib import Path

from snakemake_interface_logger_plugins.common import LogEvent

from eulerbounds.errors import did_you_mean
from eulerbounds.pipeline.plan import Plan
from eulerbounds.pipeline.terminal.display import PlainDisplay
from eulerbounds.pipeline.terminal.progress import Progress, steps_text

MOST_FAILURES = 3
_NO_MESSAGE = "it ended with no message, as when it is killed for its memory or time."


class Watcher:
    def __init__(self, plan: Plan, display: PlainDisplay) -> None:
        self.plan, self.display, self.interrupted = plan, display, False
        self._progress: Progress | None = None
        self._failed: dict[int, logging.LogRecord] = {}
        self._errors: list[str] = []

    def notice(self, record: logging.LogRecord) -> None:
        if self.interrupted:
            return
        event, fields = getattr(record, "event", None), vars(record)
        if event == LogEvent.JOB_INFO:
            self._start(fields["jobid"])
        elif event == LogEvent.JOB_FINISHED:
            self._stop(fields["job_id"], succeeded=True)
        elif event == LogEvent.JOB_ERROR:
            self._failed[fields["jobid"]] = record
            self._stop(fields["jobid"], succeeded=False)
        elif record.levelno >= logging.ERROR:
            self._errors.append(record.getMessage())
        elif record.levelno == logging.WARNING:
            self.display.say(record.getMessage())
        elif record.getMessage().startswith("Creating conda environment"):
            self.display.say(record.getMessage())  # it takes minutes

    def failure(self) -> str:
        """Steps that failed in the same way are named once."""
        by_cause: dict[str, list[logging.LogRecord]] = {}
        for record in self._failed.values():
            by_cause.setdefault(_cause(record), []).append(record)
        lines = []
        for cause, (first, *others) in list(by_cause.items())[:MOST_FAILURES]:
            more = f", as did {steps_text(len(others))} more" if others else ""
            lines.append(f"error: {vars(first)['rule_name']} failed{more}: {cause}")
            lines += [f"Its log is {log}" for log in vars(first)["log"] if Path(log).exists()]
        return "\n".join(lines) or f"error: {self._error_outside_steps()}"

    def _start(self, job: int) -> None:
        if not self.plan.steps:
            return
        self._progress = self._progress or Progress(self.plan)
        if record := self._failed.pop(job, None):
            self.display.say(f"Trying {vars(record)['rule_name']} again: {_cause(record)}")
        self._progress.start(job)
        self.display.show(self._progress)

    def _stop(self, job: int, succeeded: bool) -> None:
        if self._progress and job in self.plan.steps:
            self._progress.stop(job, succeeded)
            for log in self.plan.steps[job].logs if succeeded else ():
                self._note_warnings(log)

    def _note_warnings(self, log: str) -> None:
        for text in re.findall(r"^warning: (.*)", _read(log), re.MULTILINE):
            if text not in self.plan.warned:
                self.plan.step_warnings.setdefault(text, log)

    def _error_outside_steps(self) -> str:
        first = self._errors[0] if self._errors else "the run was stopped."
        if unknown := re.search(r"No rule to produce (.*) \(if you use", first):
            advice = did_you_mean(unknown[1], self.plan.target_names)
            return f"no target '{unknown[1]}'. {advice}"
        return f"{first.removeprefix('error: ').strip()}\nAdd --verbose for Snakemake's output."


def _cause(record: logging.LogRecord) -> str:
    """A step's own message, or else the last line of its traceback."""
    text = "".join(map(_read, vars(record)["log"][:1]))
    if own := re.search(r"^error: (.*)", text, re.MULTILINE | re.DOTALL):
        return own[1].strip()
    if "Traceback (most recent call last)" in text:
        return text.strip().splitlines()[-1]
    said = (vars(record).get("rule_msg") or "").partition("For further error details")[0]
    return said.strip() or _NO_MESSAGE


def _read(log: str) -> str:
    try:
        return Path(log).read_text(encoding="utf-8", errors="replace")
    except OSError:
        return ""

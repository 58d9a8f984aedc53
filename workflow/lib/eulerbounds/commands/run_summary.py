"""What `eulerbounds run` says at the end: the headline results, and where the rest is."""

import re
import shutil
import sys
from pathlib import Path

from eulerbounds.errors import listed
from eulerbounds.exhibits.text import wrapped
from eulerbounds.pipeline.plan import Plan
from eulerbounds.pipeline.terminal.progress import duration, steps_text
from eulerbounds.studies.children.headline import headline

MOST_PATHS, MOST_WARNINGS = 10, 5


def summary(plan: Plan, seconds: float) -> str:
    done = f"Ran {steps_text(len(plan.steps))} in {duration(seconds)}."
    results, places = [], _paths(plan.files)
    # Only a run that covers the report vouches for all the tables behind the headline.
    if plan.results and (report := plan.results.path("report.html")) in plan.files:
        noisy = ["This is a trial at a small size, so its numbers are noisy."] * plan.results.trial
        results = [*noisy, *headline(plan.results.folder, plan.config)]
        places = [
            *_paths([file for file in plan.files if file != report]),
            f"The report is {report}",
        ]
    blocks = [
        [done if plan.steps else "Nothing to be done: all is up to date."],
        list(map(_fitted, [*results, *_warnings(plan, said=" ".join(results))])),
        places,
    ]
    return "\n\n".join("\n".join(lines) for lines in blocks if lines) + "\n"


def _warnings(plan: Plan, said: str) -> list[str]:
    new = [(text, log) for text, log in plan.step_warnings.items() if text not in said]
    lines = [f"warning: {text} ({log})" for text, log in new[:MOST_WARNINGS]]
    if rest := new[MOST_WARNINGS:]:
        logs = listed(dict.fromkeys(log for _, log in rest))
        lines.append(f"warning: there are {len(rest)} more, in {logs}")
    return lines


def _paths(files: list[str]) -> list[str]:
    """An exhibit's formats share a line."""
    suffixes: dict[Path, list[str]] = {}
    for file in map(Path, files):
        suffixes.setdefault(file.with_suffix(""), []).append(file.suffix)
    lines = [f"{stem}{', '.join(found)}" for stem, found in suffixes.items()]
    more = len(lines) - MOST_PATHS
    return lines[:MOST_PATHS] + [f"and {more} more"] * (more > 0)


def _fitted(line: str) -> str:
    line = re.sub(r"[\x00-\x1f\x7f-\x9f]", " ", line)  # a panel's name must not steer the terminal
    width = min(shutil.get_terminal_size().columns, 100)
    return wrapped(line, "  ", width) if sys.stdout.isatty() else line

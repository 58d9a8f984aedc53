"""What `eulerbounds run` prints."""

import os
import pty
import re
import signal
import subprocess
import time
from contextlib import suppress

import pandas as pd
import pytest

from eulerbounds.commands.run_summary import summary
from eulerbounds.pipeline.plan import Plan, PlannedStep
from eulerbounds.pipeline.terminal.progress import Progress
from workspace import HOSTILE

FOUR_PERIOD = "scripts/children/four_period.py"


def begin_four_period_with(workspace, statements):
    script, start = workspace.folder / FOUR_PERIOD, "def main() -> None:\n"
    script.write_text(script.read_text().replace(start, f"{start}    {statements}\n"))


def test_a_whole_run_is_short_and_ends_with_its_results(built):
    printed = (built.folder / "printed.txt").read_text()
    lines = printed.splitlines()
    assert len(lines) < 40
    assert re.fullmatch(r"Running \d+ steps\.", lines[0])
    assert re.search(r"^\d+ of \d+ steps, about .* left: \w", printed, re.MULTILINE)
    assert lines[-1] == "The report is results/report.html"
    gaps = pd.read_csv(built.results / "tables/scorecard_summary.csv").set_index("table")
    assert f"Table 2: our estimates are {gaps.mean_gap[2]:.3f} from the published" in printed
    high = pd.read_csv(built.results / "tables/panel_inequality.csv").ci_high.dropna().iloc[0]
    assert re.search(rf"Panel {re.escape(HOSTILE)} \(synthetic\): .*\n  .*, {high:.3f}\]", printed)
    assert max(len(line) for line in lines if not line.startswith("warning")) < 130
    for warning in re.findall("^warning: (.*)", "".join(
        map(bytes.decode, built.read("logs/panel_bounds/*").values())), re.MULTILINE
    )[:5]:  # fmt: skip
        assert warning in printed


def test_a_run_with_nothing_to_do_gives_the_results_too_even_from_elsewhere(workspace):
    elsewhere = workspace.folder / "elsewhere"
    elsewhere.mkdir()
    for part in ("results", "my $urvey.csv"):
        (workspace.folder / part).rename(elsewhere / part)
    printed = workspace.own_run("--directory", "elsewhere")
    assert printed.startswith("Nothing to be done: all is up to date.\n\nTable 2: ")


def test_a_terminal_gets_one_line_that_is_redrawn(workspace):
    begin_four_period_with(workspace, "import time; time.sleep(1)")
    ours, theirs = pty.openpty()
    running = subprocess.Popen(
        workspace.own_command("figure8"), cwd=workspace.folder, stdout=theirs, stderr=theirs,
        env=os.environ | {"TERM": "xterm", "COLUMNS": "80", "TTY_INTERACTIVE": "1"},
    )  # fmt: skip
    os.close(theirs)
    screen = b""
    with suppress(OSError):
        while part := os.read(ours, 4096):
            screen += part
    assert running.wait() == 0
    text = screen.decode()
    assert text.count("0 of 2 steps · four period") > 1
    assert text.count("\n") < 6
    assert text.endswith("results/figures/figure8.png, .pdf\r\n")
    assert "Table 2" not in text  # this run does not vouch for it


@pytest.mark.parametrize(
    ("statements", "cause"),
    [
        ("open('gone.csv')", "gone.csv: No such file or directory. Check the path"),
        ("1 / 0", "ZeroDivisionError: division by zero"),
        ("import os; os.kill(os.getpid(), 9)", "the step was killed. If memory ran out"),
    ],
)
def test_a_failure_ends_with_its_cause_and_its_log(workspace, statements, cause):
    begin_four_period_with(workspace, statements)
    *_, error, log = lines = workspace.own_run("figure8", fails=True).splitlines()
    assert error.startswith(f"error: four_period failed: {cause}")
    assert log == "Its log is results/logs/four_period.log"
    assert len(lines) == 3


def test_ctrl_c_ends_quietly_and_the_next_run_goes_on(workspace):
    waiting = "import os, time; os.path.exists('begun') or (open('begun', 'w'), time.sleep(600))"
    begin_four_period_with(workspace, waiting)
    running = subprocess.Popen(
        workspace.own_command("figure8"), cwd=workspace.folder, start_new_session=True, text=True,
        stdout=subprocess.PIPE, stderr=subprocess.STDOUT,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    )  # fmt: skip
    while running.poll() is None and not (workspace.folder / "begun").exists():
        time.sleep(0.02)
    os.killpg(running.pid, signal.SIGINT)
    assert running.communicate(timeout=120)[0].splitlines() == [
        "Running 2 steps.",
        "Stopped. Finished steps are kept: run the same command to go on.",
    ]
    assert running.returncode == 130
    verbose = workspace.own_run("figure8", "--verbose")
    assert "rule four_period:" in verbose
    assert "3 of 3 steps (100%) done" in verbose
    assert "Resources before job selection" not in verbose  # Snakemake's own --verbose


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["tabel2"], "no target 'tabel2'. Did you mean 'table2'?"),
        (["--corez", "2"], "unrecognized arguments: --corez. See --help."),
    ],
)
def test_a_wrong_argument_gets_one_line(workspace, arguments, message):
    assert workspace.own_run(*arguments, fails=True) == f"error: {message}\n"


def test_the_time_left_weighs_steps_by_their_cost():
    now = [0.0]
    steps = {job: PlannedStep("simulate", 9 if job == 0 else 1, []) for job in range(4)}
    progress = Progress(Plan(steps=steps), lambda: now[0])
    for job in (1, 2, 3):  # each takes twice as long as expected
        progress.start(job)
        now[0] += 2
        progress.stop(job, succeeded=True)
    progress.start(0)
    assert (progress.count, progress.time_left) == ("3 of 4 steps", "about 18 s left")
    now[0] += 10
    assert progress.time_left == "about 8 s left"


def test_a_step_s_warnings_are_passed_on_as_text():
    warnings = {f"\x1b[2Jproblem {number}": "a.log" for number in range(7)}
    text = summary(Plan(step_warnings=warnings), 1)
    assert "problem 4 (a.log)" in text
    assert "2 more, in a.log" in text
    assert "\x1b" not in text

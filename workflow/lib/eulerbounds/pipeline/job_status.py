"""How a job that the generic profile submitted is doing.

A job that ends by itself leaves a note of its exit status. One that PBS or Slurm no longer runs,
and that has left none, was killed.
"""

import os
import re
import subprocess
import time
from pathlib import Path

NOTES_VARIABLE, NOTES = "EULERBOUNDS_JOB_NOTES", Path(".snakemake", "exit_status")
# A shared file system may show a note this much later than the scheduler shows the job's end.
LATENCY_SECONDS = 60
ANSWER_SECONDS = 30
RUNNING, SUCCESS, FAILED = "running", "success", "failed"
_SLURM_FAILURES = "BOOT_FAIL|CANCELLED|DEADLINE|FAILED|NODE_FAIL|OUT_OF_MEMORY|PREEMPTED|TIMEOUT"
_GONE = "gone"


def job_status(submitted: str) -> str:
    """A scheduler that is down, or that we do not know, leaves a job running until its note."""
    number = found[0] if (found := re.search(r"\d+", submitted)) else "unknown"
    notes = Path(os.environ.get(NOTES_VARIABLE, NOTES))
    note, missed = notes / number, notes / f"{number}.missed"
    if note.exists() and (exit_status := note.read_text().strip()):
        status = SUCCESS if exit_status == "0" else FAILED
    else:
        status = _ask_scheduler(submitted, number) or RUNNING
    if status == _GONE:
        if not missed.exists():
            notes.mkdir(parents=True, exist_ok=True)
            missed.write_text(str(time.time()))
        status = FAILED if time.time() - float(missed.read_text()) > LATENCY_SECONDS else RUNNING
    if status != RUNNING:
        note.unlink(missing_ok=True)
        missed.unlink(missing_ok=True)
    return status


def _ask_scheduler(submitted: str, number: str) -> str | None:
    """Slurm has a qstat too, which cannot tell a cancelled job from a finished one."""
    if (by_pbs := _ask_pbs(submitted)) == RUNNING:
        return RUNNING
    by_slurm = _ask_slurm(number)
    return by_slurm if by_pbs is None or by_slurm == FAILED else by_pbs


def _ask_pbs(job: str) -> str | None:
    answer = _ask("qstat", "-f", job)
    if "has finished" in answer:  # PBS Pro keeps its history behind a flag
        answer = _ask("qstat", "-f", "-x", job) or answer
    if state := re.search(r"job_state = (\w)", answer):
        if state[1] == "U":  # Slurm's word for a job that ran out of memory or met its deadline
            return None
        if state[1] not in "CF":
            return RUNNING
        ended = re.search(r"exit_status = (-?\d+)", answer, re.IGNORECASE)
        return _GONE if not ended else SUCCESS if int(ended[1]) == 0 else FAILED
    return _GONE if re.search("unknown job id|has finished", answer, re.IGNORECASE) else None


def _ask_slurm(number: str) -> str | None:
    answer = _ask("squeue", "--noheader", "--states=all", "--format=%T", f"--jobs={number}")
    if "Invalid job id" in answer:
        return _GONE
    if re.match(_SLURM_FAILURES, answer):
        return FAILED
    if answer.startswith("COMPLETED"):
        return SUCCESS
    return RUNNING if re.fullmatch(r"[A-Z_]+\n", answer) else None


def _ask(*command: str) -> str:
    try:
        done = subprocess.run(
            command, capture_output=True, text=True, errors="replace", timeout=ANSWER_SECONDS
        )
    except (OSError, subprocess.TimeoutExpired):
        return ""
    return done.stdout + done.stderr

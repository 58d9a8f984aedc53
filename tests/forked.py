"""Runs Snakemake in a fork of a process that has imported it, as that is half of a short run.

Nothing here may import eulerbounds: each workspace has its own copy.
"""

import atexit
import multiprocessing
import os
import runpy
import sys
import tempfile
from pathlib import Path

_CONTEXT = multiprocessing.get_context("forkserver")
_CONTEXT.set_forkserver_preload(["snakemake.cli", "snakemake_executor_plugin_slurm"])


def snakemake(arguments, folder):
    """The exit status of `python -m snakemake`, and all that it printed."""
    with tempfile.NamedTemporaryFile() as log:
        given = list(map(str, arguments)), str(folder), dict(os.environ), log.name
        process = _CONTEXT.Process(target=_main, args=given)
        process.start()
        process.join()
        return process.exitcode, Path(log.name).read_text()


def _main(arguments, folder, environment, log):
    os.chdir(folder)
    os.environ.clear()
    os.environ.update(environment)
    sys.dont_write_bytecode = bool(environment.get("PYTHONDONTWRITEBYTECODE"))
    output = os.open(log, os.O_WRONLY | os.O_APPEND)
    for stream in (1, 2):
        os.dup2(output, stream)
    sys.argv = ["snakemake", *arguments]
    try:
        runpy.run_module("snakemake", run_name="__main__", alter_sys=True)
    finally:
        atexit._run_exitfuncs()  # multiprocessing ends a process without them

"""Snakemake's command line, run in this process with our handler on its logger."""

import argparse
import io
import logging
import os
import re
import signal
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager, redirect_stderr
from types import ModuleType
from typing import NoReturn

from snakemake_interface_common.exceptions import WorkflowError
from snakemake_interface_logger_plugins.base import LogHandlerBase
from snakemake_interface_logger_plugins.registry import LoggerPluginRegistry

from eulerbounds.errors import InputError
from eulerbounds.pipeline import internals
from eulerbounds.pipeline.plan import Plan, watched
from eulerbounds.pipeline.terminal.display import NoDisplay, PlainDisplay, open_display
from eulerbounds.pipeline.terminal.watcher import Watcher
from eulerbounds.pipeline.warm.launch import stop_server

LOGGER = "eulerbounds"
# Flags with which Snakemake runs no step, or whose point is its own output.
_OWN_OUTPUT = (
    "archive", "cleanup_metadata", "cleanup_shadow", "conda_cleanup_envs", "conda_create_envs_only",
    "container_cleanup_images", "containerize", "d3dag", "dag", "debug", "debug_dag",
    "delete_all_output", "delete_temp_output", "detailed_summary", "dryrun", "filegraph",
    "generate_unit_tests", "immediate_submit", "lint", "list_changes", "list_conda_envs",
    "list_input_changes", "list_params_changes", "list_rules", "list_target_rules",
    "list_untracked", "logger", "print_compilation", "printshellcmds", "quiet", "report",
    "reporter", "rulegraph", "show_failed_logs", "summary", "touch", "unlock",
)  # fmt: skip


def run_snakemake(arguments: list[str], verbose: bool) -> Plan | None:
    """Returns what was done, or None if Snakemake spoke for itself. A failure exits."""
    parser, args, remarks = _parse(arguments)
    if verbose or any(getattr(args, flag, None) for flag in _OWN_OUTPUT):
        sys.stderr.write(remarks)
        if not _execute(parser, args):
            sys.exit(1)
        return None
    return _watch(parser, args, open_display(colour=not args.nocolor))


def plan_only(arguments: list[str]) -> Plan:
    """A dry run that shows nothing but a failure."""
    parser, args, _ = _parse([*arguments, "--dry-run"])
    return _watch(parser, args, NoDisplay())


def _watch(parser: argparse.ArgumentParser, args: argparse.Namespace, shown: PlainDisplay) -> Plan:
    plan = Plan()
    watched.append(plan)
    watcher = Watcher(plan, shown)
    _register(watcher)
    args.logger = [LOGGER]
    try:
        with _steps_silenced():
            succeeded = _execute(parser, args)
    finally:
        watcher.display.close()
    if args.directory:
        os.chdir(args.directory)  # Snakemake has left it, and the plan's paths start there
    if watcher.interrupted:
        raise KeyboardInterrupt
    if not succeeded:
        sys.exit(watcher.failure())
    return plan


def _parse(arguments: list[str]) -> tuple[argparse.ArgumentParser, argparse.Namespace, str]:
    """Snakemake answers a wrong flag with pages of usage, of which we keep the last line."""
    remarks = io.StringIO()
    try:
        with redirect_stderr(remarks):
            return *internals.parse_arguments(arguments), remarks.getvalue()
    except SystemExit as end:
        if not end.code:
            raise
        problem = re.split("[Ee]rror: ", remarks.getvalue())[-1].strip() or "check the arguments"
    except (WorkflowError, ValueError, internals.ArgumentError) as error:
        problem = str(error)
    plugin = re.search(r"(?:invalid choice: '|arguments:.*--)(slurm|cluster-generic)", problem)
    if plugin and plugin[1] not in internals.ExecutorPlugins().plugins:
        raise InputError(
            f"Snakemake's {plugin[1]} plugin is not installed. It is in the extra `cluster`: "
            'run pip install ".[cluster]" in a checkout of eulerbounds.'
        )
    raise InputError(f"{problem.rstrip('.')}. See --help.")


def _execute(parser: argparse.ArgumentParser, args: argparse.Namespace) -> bool:
    try:
        return bool(internals.execute(args, parser))
    except (WorkflowError, ValueError, internals.ArgumentError) as error:
        raise InputError(str(error)) from None
    finally:
        # The scheduler's alarms would hold up the exit by a second.
        for thread in threading.enumerate():
            if isinstance(thread, threading.Timer):
                thread.cancel()


def _register(watcher: Watcher) -> None:
    class LogHandler(LogHandlerBase):
        writes_to_stream = has_filter = has_formatter = True
        writes_to_file = needs_rulegraph = False

        def emit(self, record: logging.LogRecord) -> None:
            watcher.notice(record)

    def interrupt(*_: object) -> NoReturn:
        """Snakemake catches the exception, cancels its jobs, and reports a failure."""
        watcher.interrupted = True
        stop_server()
        raise KeyboardInterrupt

    registry = LoggerPluginRegistry()
    plugin = ModuleType(registry.module_prefix + LOGGER)
    vars(plugin)["LogHandler"] = LogHandler
    registry.register_plugin(plugin.__name__, plugin)
    if signal.getsignal(signal.SIGINT) != signal.SIG_IGN:  # as it is in a background job
        signal.signal(signal.SIGINT, interrupt)


@contextmanager
def _steps_silenced() -> Iterator[None]:
    """Steps print to our standard output what they also write to their logs."""
    sys.stdout.flush()
    kept, nowhere = os.dup(1), os.open(os.devnull, os.O_WRONLY)
    os.dup2(nowhere, 1)
    try:
        yield
    finally:
        sys.stdout.flush()
        os.dup2(kept, 1)
        os.close(kept)
        os.close(nowhere)

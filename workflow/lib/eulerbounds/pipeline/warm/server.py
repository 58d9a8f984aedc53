"""Imports what each script needs, once, and forks to run it. It ends when its input closes."""

import ast
import gc
import marshal
import os
import runpy
import select
import shutil
import signal
import socket
import sys
import threading
import traceback
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import NoReturn

from eulerbounds.sources import PACKAGE

_ON_INTERRUPT = signal.getsignal(signal.SIGINT)  # as a job would inherit it


def serve(listener: socket.socket) -> None:
    signal.signal(signal.SIGCHLD, signal.SIG_IGN)  # each job tells its client how it ended
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    lifeline, sources = os.dup(0), list(PACKAGE.rglob("*.py"))
    as_started = _stamps(sources)
    while lifeline not in select.select([lifeline, listener.fileno()], [], [])[0]:
        with suppress(OSError, EOFError), listener.accept()[0] as client:
            files = socket.recv_fds(client, 1, 4)[1]
            try:
                with client.makefile("rb") as request:
                    command, environment = marshal.load(request)
                _prepare(command[0])
                # After an edit, the modules in memory may not be the files that a record names.
                if _stamps(sources) == as_started and os.fork() == 0:
                    listener.close()
                    _become_job(client, lifeline, files, command, environment)
            finally:
                for file in files:
                    os.close(file)


def _stamps(files: list[Path]) -> list[tuple[int, int]]:
    return [(status.st_ctime_ns, status.st_size) for status in map(Path.stat, files)]


def _prepare(script: str) -> None:
    """A failure here is left for the job to meet and report."""
    with suppress(Exception):
        _import_for(script)
        if jit := sys.modules.get(f"{PACKAGE.name}.numerics.jit"):
            jit.load_cached_kernels()
    gc.freeze()


@cache
def _import_for(script: str) -> None:
    statements = ast.parse(Path(script).read_bytes()).body
    imports: list[ast.stmt] = [s for s in statements if isinstance(s, ast.Import | ast.ImportFrom)]
    exec(compile(ast.Module(imports, []), script, "exec"), {})


def _become_job(
    client: socket.socket,
    lifeline: int,
    files: list[int],
    command: list[str],
    environment: dict[str, str],
) -> NoReturn:
    try:
        signal.signal(signal.SIGCHLD, signal.SIG_DFL)
        signal.signal(signal.SIGINT, _ON_INTERRUPT)
        *streams, folder = files
        for number, stream in enumerate(streams):
            os.dup2(stream, number)
        os.fchdir(folder)
        os.environ.clear()
        os.environ.update(environment)
        client.sendall(b".")
        threading.Thread(target=_end_with, args=([client.fileno(), lifeline],), daemon=True).start()
        status = _run(command)
        sys.stdout.flush()
        sys.stderr.flush()
        client.sendall(bytes([status % 256]))
    finally:
        os._exit(0)


def _end_with(connections: list[int]) -> None:
    """A job does not outlive its client, or the run."""
    select.select(connections, [], [])
    os._exit(1)


def _run(command: list[str]) -> int:
    """As `python SCRIPT ARGUMENT...` would. Returns the exit status."""
    sys.argv = command
    sys.path.insert(0, str(Path(command[0]).resolve().parent))
    try:
        runpy.run_path(command[0], run_name="__main__")
    except SystemExit as end:
        if isinstance(end.code, int | None):
            return end.code or 0
        print(end.code, file=sys.stderr)
        return 1
    except BaseException:
        traceback.print_exc()
        return 1
    return 0


if __name__ == "__main__":
    gc.set_threshold(100_000)
    with socket.socket(fileno=int(sys.argv[1])) as listening:
        try:
            serve(listening)
        finally:
            shutil.rmtree(Path(listening.getsockname()).parent, ignore_errors=True)
    os._exit(0)  # taking the libraries down would keep a core busy for a while

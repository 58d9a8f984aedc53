"""Starts the server, and puts its `python` on PATH."""

import os
import shlex
import socket
import subprocess
import sys
import tempfile
from contextlib import suppress
from pathlib import Path

from eulerbounds.errors import InputError

SWITCH = "EULERBOUNDS_WARM"
# Snakemake sets these for each job. Libraries read them once, as they are imported.
_THREADS = ("OMP", "GOTO", "OPENBLAS", "MKL", "NUMEXPR")
_PYTHON = """#!/bin/sh
case "$OMP_NUM_THREADS $1" in
    "1 $EULERBOUNDS_SCRIPTS"/*) exec {python} -IS {client} {address} "$@" ;;
esac
exec {python} "$@"
"""
_servers: list["subprocess.Popen[bytes]"] = []


def start_server() -> None:
    """It lasts until `stop_server`, or until this process ends in any way."""
    setting = os.environ.get(SWITCH) or "1"
    if setting not in ("0", "1"):
        raise InputError(f"{SWITCH} is '{setting}'. Set it to 0 or 1, or unset it.")
    # Apple's libraries do not survive a fork.
    if setting == "0" or sys.platform != "linux" or _servers:
        return
    with suppress(OSError), socket.socket(socket.AF_UNIX) as listener:
        folder = Path(tempfile.mkdtemp(prefix="eulerbounds-"))  # only its owner may enter
        try:
            listener.bind(str(folder / "socket"))
        except OSError:
            folder.rmdir()
            raise
        listener.listen(socket.SOMAXCONN)
        _write_python(folder)
        server = subprocess.Popen(
            [sys.executable, "-Pm", f"{__package__}.server", str(listener.fileno())],
            stdin=subprocess.PIPE,
            stdout=subprocess.DEVNULL,
            stderr=subprocess.DEVNULL,
            pass_fds=[listener.fileno()],
            env=os.environ | {f"{name}_NUM_THREADS": "1" for name in _THREADS},
        )
        _servers.append(server)
        os.environ["PATH"] = os.pathsep.join([str(folder), os.environ["PATH"]])


def stop_server() -> None:
    """Its jobs end too."""
    while _servers:
        if lifeline := _servers.pop().stdin:
            lifeline.close()


def _write_python(folder: Path) -> None:
    client, python = Path(__file__).with_name("client.py"), folder / "python"
    paths = {"python": sys.executable, "client": client, "address": folder / "socket"}
    python.write_text(_PYTHON.format(**{key: shlex.quote(str(at)) for key, at in paths.items()}))
    python.chmod(0o700)

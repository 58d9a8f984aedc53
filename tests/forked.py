"""A `python` that forks from a process with the large libraries already imported.

Importing them is most of a short run. The command passes on its arguments, folder, environment
and open files. It is `sys.executable` in the fork, so a run's steps start in the same way.
Signals, limits, the terminal and variables that a library reads as it is imported are not passed
on: a test of those needs a new process.

Nothing here may import eulerbounds: each workspace has its own copy.
"""

import atexit
import os
import shlex
import shutil
import socket
import subprocess
import sys
import tempfile
from functools import cache
from pathlib import Path

# The libraries are imported for one thread, and -I asks for a bare interpreter.
_COMMAND = """#!/bin/sh
case "${{OMP_NUM_THREADS:-1}} $1" in
    "1 -I"*) ;;
    "1 "*) exec {python} -IS {client} {address} "$@" ;;
esac
exec {python} "$@"
"""


@cache
def python():
    """The command's path. Its server lasts as long as this process."""
    if sys.platform != "linux":  # Apple's libraries do not survive a fork
        return sys.executable
    folder = Path(tempfile.mkdtemp(prefix="forked-"))
    atexit.register(shutil.rmtree, folder)
    command, address, here = folder / "python", folder / "socket", Path(__file__).parent
    paths = {"python": sys.executable, "client": here / "fork_client.py", "address": address}
    command.write_text(_COMMAND.format(**{key: shlex.quote(str(at)) for key, at in paths.items()}))
    command.chmod(0o700)
    environment = {key: value for key, value in os.environ.items() if key != "PYTHONPATH"}
    with socket.socket(socket.AF_UNIX) as listener:
        listener.bind(str(address))
        listener.listen()
        server = subprocess.Popen(
            [sys.executable, "-P", here / "fork_server.py", str(listener.fileno()), command],
            # Pipes, as the forks' streams will be: Python asks only once whether one can seek.
            stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True,
            pass_fds=[listener.fileno()],
            env=environment | {"OMP_NUM_THREADS": "1", "OPENBLAS_NUM_THREADS": "1"},
        )  # fmt: skip
    atexit.register(lambda: sys.stderr.write(server.communicate()[0]))
    return str(command)

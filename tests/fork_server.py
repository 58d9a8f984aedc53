"""fork_server.py LISTENER COMMAND: the server of forked.py. It ends when its input closes."""

import atexit
import fcntl
import gc
import io
import marshal
import os
import runpy
import select
import signal
import socket
import sys
import threading
import traceback
from contextlib import suppress
from importlib import import_module, invalidate_caches
from pathlib import Path

LIBRARIES = (
    "linearmodels.iv", "pandas", "pyarrow.parquet", "rich.progress", "scipy.ndimage",
    "scipy.optimize", "scipy.stats", "smart_open", "statsmodels.discrete.discrete_model",
    "tabulate",
)  # fmt: skip


def warm_up():
    """Some libraries load much of themselves on first use."""
    import numba
    import pydantic
    from matplotlib import rc_context
    from matplotlib.figure import Figure
    from snakemake.cli import get_argument_parser

    for name in LIBRARIES:
        import_module(name)
    get_argument_parser()
    pydantic.create_model("Model", number=(int, pydantic.Field(0, ge=0)))()
    numba.njit(lambda: 0)()
    with rc_context({"pdf.fonttype": 42}):
        figure = Figure(layout="constrained")
        figure.subplots()
        for kind in ("png", "pdf"):
            figure.savefig(io.BytesIO(), format=kind)


def serve(listener):
    signal.signal(signal.SIGCHLD, signal.SIG_IGN)
    while 0 not in select.select([0, listener], [], [])[0]:
        with listener.accept()[0] as client:
            if os.fork() == 0:
                try:
                    listener.close()
                    signal.signal(signal.SIGCHLD, signal.SIG_DFL)
                    supervise(client)
                finally:
                    os._exit(0)


def supervise(client):
    """Tells the client how its job ended, and ends the job if the client goes first."""
    files = socket.recv_fds(client, 1, 64)[1]
    with client.makefile("rb") as request:
        arguments, folder, environment, numbers = marshal.load(request)
    if (job := os.fork()) == 0:
        client.close()
        take_over(folder, environment, dict(zip(numbers, files, strict=True)))
        os._exit(run(arguments))

    def kill_when_abandoned():
        with suppress(OSError):
            client.recv(1)
            os.kill(job, signal.SIGKILL)

    threading.Thread(target=kill_when_abandoned, daemon=True).start()
    status = os.waitstatus_to_exitcode(os.waitpid(job, 0)[1])
    client.sendall(bytes([status if status >= 0 else 128 - status]))


def take_over(folder, environment, files):
    # By way of higher numbers, as one file may have the number that another needs.
    spare = {
        number: fcntl.fcntl(file, fcntl.F_DUPFD, max(files) + 1) for number, file in files.items()
    }
    for file in files.values():
        os.close(file)
    for number, file in spare.items():
        os.dup2(file, number)
        os.close(file)
    os.chdir(folder)
    os.environ.clear()
    os.environ.update(environment)
    sys.dont_write_bytecode = bool(environment.get("PYTHONDONTWRITEBYTECODE"))
    paths = filter(None, environment.get("PYTHONPATH", "").split(os.pathsep))
    sys.path[:0] = [str(Path(path).absolute()) for path in paths]
    invalidate_caches()


def run(arguments):
    """As `python ARGUMENT...` would, up to the slow teardown of its modules."""
    try:
        interpret(arguments)
        status = 0
    except SystemExit as end:
        status = end.code or 0
        if not isinstance(status, int):
            print(status, file=sys.stderr)
            status = 1
    except BaseException:
        traceback.print_exc()
        status = 1
    for thread in threading.enumerate():
        if isinstance(thread, threading.Timer):  # Snakemake's alarms would hold up the exit
            thread.cancel()
    threading._shutdown()
    atexit._run_exitfuncs()
    sys.stdout.flush()
    sys.stderr.flush()
    return status


def interpret(arguments):
    match arguments:
        case ["-m" | "-Pm" as flag, module, *rest]:
            sys.argv = [module, *rest]
            if flag == "-m":
                sys.path.insert(0, str(Path.cwd()))
            runpy.run_module(module, run_name="__main__", alter_sys=True)
        case ["-c", program, *rest]:
            sys.argv = ["-c", *rest]
            sys.path.insert(0, "")
            exec(program, {"__name__": "__main__"})
        case [script, *_]:
            sys.argv = arguments
            sys.path.insert(0, str(Path(script).resolve().parent))
            runpy.run_path(script, run_name="__main__")


if __name__ == "__main__":
    gc.set_threshold(100_000)
    warm_up()
    gc.freeze()  # or each fork would sweep, and so copy, all that it shares
    sys.executable = sys.argv[2]
    serve(socket.socket(fileno=int(sys.argv[1])))
    os._exit(0)

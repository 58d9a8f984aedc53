"""client.py ADDRESS SCRIPT [ARGUMENT...]: has the server run a script, on this process's streams.

It starts for every job, so it imports as little as it can.
"""

import marshal
import os
import socket
import sys


def main() -> None:
    address, *command = sys.argv[1:]
    with socket.socket(socket.AF_UNIX) as server, server.makefile("rb") as answers:
        try:
            server.connect(address)
            socket.send_fds(server, [b"."], [0, 1, 2, os.open(os.curdir, os.O_RDONLY)])
            server.sendall(marshal.dumps((command, dict(os.environ))))
            accepted = answers.read(1)
        except OSError:
            accepted = b""
        if not accepted:
            os.execv(sys.executable, [sys.executable, *command])
        status = answers.read(1)
    if not status:
        sys.exit("error: the step was killed. If memory ran out, use smaller sizes or fewer cores.")
    sys.exit(status[0])


if __name__ == "__main__":
    try:
        main()
    except KeyboardInterrupt:
        sys.exit(130)

"""fork_client.py ADDRESS ARGUMENT...: the command of forked.py."""

import marshal
import os
import socket
import sys

address, *arguments = sys.argv[1:]
# The listing's own file is closed again by the time of the check.
files = [int(name) for name in os.listdir("/dev/fd") if os.access(f"/dev/fd/{name}", os.F_OK)]  # noqa: PTH208
with socket.socket(socket.AF_UNIX) as server:
    server.connect(address)
    socket.send_fds(server, [b"."], files)
    server.sendall(marshal.dumps((arguments, os.getcwd(), dict(os.environ), files)))  # noqa: PTH109
    os._exit(server.recv(1)[0])

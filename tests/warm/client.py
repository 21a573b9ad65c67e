"""Stands in for `python`: a server that has the libraries loaded runs the program in a fork.

The fork gets this process's arguments, folder, environment and open files. It dies with this
process, which ends as it does. What no server takes, a new Python runs.
"""

import _socket  # `socket` takes longer to import than all the rest takes to run.
import marshal
import os
import sys


def open_descriptors():
    found = map(int, os.listdir("/proc/self/fd"))
    return [number for number in found if os.path.lexists(f"/proc/self/fd/{number}")]


def is_taken(server, address, descriptors):
    os.umask(umask := os.umask(0))
    request = marshal.dumps((sys.argv[1:], os.getcwd(), dict(os.environ), umask, descriptors))
    packed = b"".join(number.to_bytes(4, sys.byteorder) for number in descriptors)
    try:
        server.connect(address)
        server.sendmsg([request], [(_socket.SOL_SOCKET, _socket.SCM_RIGHTS, packed)])
        return server.recv(16) == b"taken"
    except ConnectionError:  # If an import has failed there, a new Python will say why.
        return False


def main(folder, marks):
    """`marks` has, for each server, what the arguments of its program contain."""
    descriptors = open_descriptors()
    for name in (name for name, mark in marks.items() if mark in " ".join(sys.argv[1:3])):
        server = _socket.socket(_socket.AF_UNIX, _socket.SOCK_SEQPACKET)
        if is_taken(server, os.path.join(folder, name), descriptors):
            for number in descriptors:
                os.close(number)
            status = int(server.recv(16))
            if status < 0:
                os.kill(os.getpid(), -status)
            os._exit(status % 256)
    os.execv(sys.executable, [sys.executable, *sys.argv[1:]])

"""Runs a command, which starts Gazebo, for as long as the relay on stdin and stdout lives.

Gazebo's discovery listens on every interface, so both get a network of their own where the system
allows that. Its sending is kept to the loopback, and apart from other runs, in any case.
"""

import fcntl
import os
import signal
import socket
import struct
import subprocess
import sys
import uuid

UNSHARE = ["unshare", "--map-root-user", "--net"]
SIOCSIFFLAGS, IFF_UP, IFF_MULTICAST = 0x8914, 0x1, 0x1000


def bring_up_loopback():
    with socket.socket() as handle:
        fcntl.ioctl(handle, SIOCSIFFLAGS, struct.pack("16sH22x", b"lo", IFF_UP | IFF_MULTICAST))


def main(words):
    if words[0] == "--inside":
        bring_up_loopback()
        words = words[1:]
    elif subprocess.run([*UNSHARE, "true"], capture_output=True).returncode == 0:
        os.execvp(UNSHARE[0], [*UNSHARE, sys.executable, __file__, "--inside", *words])
    os.environ.update(GZ_IP="127.0.0.1", GZ_PARTITION=uuid.uuid4().hex)
    os.environ.pop("GZ_RELAY", None)
    gazebo = subprocess.Popen(
        words, stdin=subprocess.DEVNULL, stdout=sys.stderr, start_new_session=True
    )
    try:
        return subprocess.call(["gz_relay"])
    finally:
        gazebo.terminate()
        try:
            gazebo.wait(10)
        except subprocess.TimeoutExpired:
            os.killpg(gazebo.pid, signal.SIGKILL)


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))

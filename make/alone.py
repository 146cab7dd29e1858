"""Run a command once no other build runs in this folder: `alone.py COMMAND ...`.

The system holds the lock, and drops it however the command ends.
"""

import fcntl
import os
import signal
import sys


def lock(folder: int) -> None:
    try:
        fcntl.flock(folder, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except BlockingIOError:
        print("Another build is running here. Waiting for it to end.", flush=True)
        fcntl.flock(folder, fcntl.LOCK_EX)


if __name__ == "__main__":
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    here = os.open(".", os.O_RDONLY)
    try:
        lock(here)
    except OSError as refusal:  # as on some network file systems
        print(f"This folder cannot be locked ({refusal.strerror}): run one build at a time.")
        sys.stdout.flush()
    os.set_inheritable(here, True)
    os.execvp(sys.argv[1], sys.argv[1:])

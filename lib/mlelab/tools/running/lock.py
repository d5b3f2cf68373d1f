"""One build at a time in a folder. The system frees a lock however its holder ends."""

import errno
import sys
from pathlib import Path
from time import sleep
from typing import BinaryIO


def hold(path: Path, while_waiting: str) -> BinaryIO:
    """Wait for the lock. Closing the file that is returned gives it up."""
    file = path.open("ab")
    if not _try_to_lock(file):
        print(while_waiting, flush=True)
        while not _try_to_lock(file):
            sleep(0.2)
    return file


def _try_to_lock(file: BinaryIO) -> bool:
    """False if another process has the lock."""
    try:
        if sys.platform == "win32":
            import msvcrt

            msvcrt.locking(file.fileno(), msvcrt.LK_NBLCK, 1)
        else:
            import fcntl

            fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except OSError as error:
        # Any other error means a file system that has no locks.
        return error.errno not in (errno.EACCES, errno.EAGAIN)
    return True

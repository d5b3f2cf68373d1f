"""Earlier releases, from git history."""

import io
import subprocess
import tarfile
from pathlib import Path

FIRST = "34bec1a"
SECOND = "73db466"
ROOT = Path(__file__).parent.parent


def unpack(commit, folder):
    """Write a commit's files to a folder. False if this copy's history lacks it."""
    command = ["git", "archive", commit]
    try:
        done = subprocess.run(command, cwd=ROOT, capture_output=True, check=True)
    except (OSError, subprocess.CalledProcessError):
        return False
    with tarfile.open(fileobj=io.BytesIO(done.stdout)) as files:
        files.extraction_filter = getattr(tarfile, "data_filter", None)
        files.extractall(folder)
    return True

"""The last release, from git history."""

import io
import subprocess
import tarfile
from pathlib import Path

COMMIT = "34bec1a"
ROOT = Path(__file__).parent.parent


def unpack(folder):
    """Write the release's files to a folder. False if this copy lacks that part of the history."""
    try:
        archive = subprocess.run(["git", "archive", COMMIT], cwd=ROOT, capture_output=True, check=True).stdout
    except (OSError, subprocess.CalledProcessError):
        return False
    with tarfile.open(fileobj=io.BytesIO(archive)) as files:
        files.extraction_filter = getattr(tarfile, "data_filter", None)
        files.extractall(folder)
    return True

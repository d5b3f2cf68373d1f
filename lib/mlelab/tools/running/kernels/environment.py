"""What a kernel takes from outside the project: variables and configuration files."""

import os
import sys
from pathlib import Path

# Each gives way to the user's own value.
_DEFAULTS = {
    # Notebooks run side by side, so each gets one thread.
    "OMP_NUM_THREADS": "1",
    "OPENBLAS_NUM_THREADS": "1",
    "MKL_NUM_THREADS": "1",
    "VECLIB_MAXIMUM_THREADS": "1",
    # Of the orders in which a set might be printed, always the same one.
    "PYTHONHASHSEED": "0",
    # Or glibc would return each large array to the system, and fault it in again.
    "MALLOC_MMAP_THRESHOLD_": str(2**25),
    "MALLOC_TRIM_THRESHOLD_": str(2**28),
}
_INLINE_BACKEND = "module://matplotlib_inline.backend_inline"


def kernel_variables() -> dict[str, str]:
    """The environment of a kernel."""
    variables = _DEFAULTS | dict(os.environ)
    # A kernel sets this itself, but a template imports Matplotlib before that.
    variables["MPLBACKEND"] = variables.get("MPLBACKEND") or _INLINE_BACKEND
    # By this a chapter knows to leave its grid's table to the build's papermill runs.
    variables["MLELAB_BUILD"] = "1"
    return variables


def start_up_files() -> list[Path]:
    """The scripts and settings that IPython will read as a kernel starts."""
    own = Path(os.environ.get("IPYTHONDIR") or "~/.ipython").expanduser()
    shared = [Path(prefix, "etc/ipython") for prefix in (sys.prefix, "/usr/local", "/")]
    files = []
    for folder in own, own / "profile_default", *shared:
        for pattern in "ipython*_config.*", "startup/*.py", "startup/*.ipy":
            files += sorted(folder.glob(pattern))
    if script := os.environ.get("PYTHONSTARTUP"):
        files.append(Path(script))
    return files


def matplotlib_files() -> list[Path]:
    """Where Matplotlib may look for a user's settings and styles, on any system."""
    home = Path(os.path.expanduser("~"))
    config = Path(os.environ.get("XDG_CONFIG_HOME") or home / ".config")
    folders = [config / "matplotlib", home / ".matplotlib"]
    files = []
    for variable in "MPLCONFIGDIR", "MATPLOTLIBRC":
        if value := os.environ.get(variable):
            folders.append(Path(value))
    for folder in folders:
        files.append(folder if folder.is_file() else folder / "matplotlibrc")
        files += sorted(folder.glob("stylelib/*.mplstyle"))
    return files

"""Where the notebooks and their parameter files are."""

from pathlib import Path

PACKAGE = Path(__file__).parents[2]


def shipped() -> Path:
    """The copy that comes with the package: inside a wheel, or at the top of a source checkout."""
    return PACKAGE / "book" if (PACKAGE / "book").is_dir() else PACKAGE.parent.parent


def locate() -> Path:
    """The user's copy if the current folder is in one, and otherwise the shipped copy."""
    here = Path.cwd()
    for folder in (here, here.parent):
        if (folder / "notebooks").is_dir() and (folder / "params").is_dir():
            return folder
    return shipped()

"""Where the notebooks and their parameter files are."""

from pathlib import Path

PACKAGE = Path(__file__).parents[2]


def shipped() -> Path:
    """The project that comes with the package: inside a wheel, or around the source."""
    inside = PACKAGE / "book"
    return inside if inside.is_dir() else PACKAGE.parent.parent


def locate() -> Path:
    """The current project: this folder or its parent, or else the shipped one.

    A project is a folder that has both notebooks/ and params/.
    """
    here = Path.cwd()
    for folder in (here, here.parent):
        if (folder / "notebooks").is_dir() and (folder / "params").is_dir():
            return folder
    return shipped()


def overlooked_notebooks() -> str | None:
    """A line for the user, if this folder is a project but for its params/."""
    if Path("params").is_dir() or not any(Path("notebooks").glob("*.ipynb")):
        return None
    return "To have mlelab use the notebooks in this folder, make a folder params/ too."

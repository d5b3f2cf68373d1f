"""Which part of the package may import which."""

import ast
import importlib.util
import sys

import pytest

from cases import ROOT

PACKAGE = ROOT / "lib/mlelab"
FITTING = {"foundations", "models", "solvers", "fitting"}
LIBRARY = FITTING | {"inference"}
MAY_IMPORT = {
    "foundations": set(),
    "models": {"foundations"},
    "solvers": {"foundations"},
    "fitting": FITTING,
    "inference": FITTING,
    "parameters": {"foundations"},
    "tools": LIBRARY | {"parameters", "compat"},
    "compat": LIBRARY | {"tools", "present"},
    "present": {"tools", "compat"},
}


def files_of(layer):
    return [*PACKAGE.glob(f"{layer}/**/*.py"), *PACKAGE.glob(f"{layer}.py")]


def imports(path):
    """The dotted name of everything that a file imports."""
    package = ".".join(path.relative_to(PACKAGE.parent).parts[:-1])
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            written = "." * node.level + (node.module or "")
            module = importlib.util.resolve_name(written, package)
            yield from (f"{module}.{alias.name}" for alias in node.names)


def test_every_part_of_the_package_has_a_rule():
    assert {path.stem for path in PACKAGE.glob("[!_]*")} - {"py"} == set(MAY_IMPORT)


@pytest.mark.parametrize("layer", MAY_IMPORT)
def test_imports_flow_one_way(layer):
    for path in files_of(layer):
        inside = [name for name in imports(path) if name.startswith("mlelab.")]
        layers = {name.split(".")[1] for name in inside}
        assert layers <= MAY_IMPORT[layer] | {layer}, path


@pytest.mark.parametrize("layer", sorted(LIBRARY))
def test_the_library_needs_only_numpy_and_scipy(layer):
    for path in files_of(layer):
        allowed = {"mlelab", "numpy", "scipy", *sys.stdlib_module_names}
        if path.name in ("summary.py", "delta_method.py"):  # they return a DataFrame
            allowed.add("pandas")
        assert {name.partition(".")[0] for name in imports(path)} <= allowed, path


def test_what_a_lesson_shows_knows_no_source():
    for path in files_of("tools/present"):
        code = path.read_text(encoding="utf-8").lower()
        assert [
            name for name in ("hw3", "hw4", "hw11", "lab11", "tut2") if name in code
        ] == []

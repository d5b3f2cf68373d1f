"""The modules and names of each release can still be imported."""

import ast
from importlib import import_module

import pytest

pytestmark = pytest.mark.full
# Only `Chapter` itself used these: `present.answer` exported nothing but `write`.
INTERNAL = ("mlelab.present.answer.", "mlelab.present.ledger")


def modules_of(released):
    """Each module's file by its name, but for the two that are scripts."""
    modules = {}
    for path in (released.folder / "lib").rglob("*.py"):
        parts = path.relative_to(released.folder / "lib").with_suffix("").parts
        if parts[-1] not in ("__main__", "launcher"):
            modules[".".join(parts).removesuffix(".__init__")] = path
    return modules


def public_names(path):
    """What a module defines, or lists in `__all__`."""
    names = set()
    for statement in ast.parse(path.read_text(encoding="utf-8")).body:
        match statement:
            case ast.FunctionDef(name=name) | ast.ClassDef(name=name):
                names.add(name)
            case ast.Assign(targets=[ast.Name(id="__all__")], value=listed):
                names |= set(ast.literal_eval(listed))
    return {name for name in names if not name.startswith("_")}


def test_every_module_imports(released):
    names = modules_of(released)
    assert len(names) > 60
    for name in names:
        assert import_module(name)


def test_what_notebooks_use_keeps_its_names(released):
    exported = ("mlelab", "mlelab.models", "mlelab.parameters", "mlelab.fitting")
    missing = []
    for name, path in modules_of(released).items():
        in_present = name.startswith("mlelab.present") and not name.startswith(INTERNAL)
        if name in exported or in_present:
            module = import_module(name)
            lost = [each for each in public_names(path) if not hasattr(module, each)]
            missing += [f"{name}.{each}" for each in lost]
    assert sorted(missing) == []

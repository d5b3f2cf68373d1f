"""Which of a notebook's imports may be done before its kernel starts, unnoticed."""

import ast
import sys
from functools import cache

from mlelab.tools.project.settings import Job

# These behave the same whether they are imported before IPython starts or after.
_PACKAGES = {"matplotlib", "mlelab", "numpy", "pandas", "scipy"}
# So does the standard library, but for what takes note of its process, or starts one.
_UNSAFE_TO_FORK = {"antigravity", "concurrent", "multiprocessing"}
_STANDARD_MODULES = sys.stdlib_module_names - _UNSAFE_TO_FORK
_PRESENT = "import mlelab.present"

Imports = tuple[str, ...]


def stages(job: Job) -> list[Imports]:
    """The imports that open a notebook, in stages that other notebooks may share.

    Most of the time goes on `mlelab.present`, so that is a stage of its own.
    """
    imports = _opening_imports(job)
    if any(_imports_present(statement) for statement in imports):
        return [(_PRESENT,), imports]
    return [imports] if imports else []


def _imports_present(statement: str) -> bool:
    beginnings = (_PRESENT, "from mlelab.present", "from mlelab import present")
    return statement.startswith(beginnings)


def _opening_imports(job: Job) -> Imports:
    """The imports that come before any code that could affect them, or observe them."""
    imports: list[str] = []
    for source in job.sources:
        found, is_all = _imports_in(source)
        imports += found
        if not is_all:
            break
    return tuple(imports)


@cache
def _imports_in(code: str) -> tuple[list[str], bool]:
    """The imports that open a cell, and whether the cell does nothing else of note."""
    try:
        statements = ast.parse(code).body
    except (SyntaxError, ValueError):  # IPython's own syntax, perhaps
        return [], False
    imports: list[str] = []
    for statement in statements:
        if _is_known_import(statement):
            imports.append(ast.unparse(statement))
        elif not _is_inert(statement):
            return imports, False
    return imports, True


def _is_known_import(statement: ast.stmt) -> bool:
    match statement:
        case ast.Import(names=aliases):
            modules = [alias.name for alias in aliases]
        case ast.ImportFrom(module=str(module), level=0):
            modules = [module]
        case _:
            return False
    packages = {module.partition(".")[0] for module in modules}
    return packages <= _PACKAGES | _STANDARD_MODULES


def _is_inert(statement: ast.stmt) -> bool:
    """Whether a statement only names a constant, or keeps a place for the answers."""
    match statement:
        case ast.Assign(targets=[ast.Name()], value=value):
            return _is_literal(value)
        case ast.AnnAssign(target=ast.Name(), value=ast.expr() as value):
            return _is_literal(value)
    return ast.unparse(statement) in ("answer_box()", "present.answer_box()")


def _is_literal(value: ast.expr) -> bool:
    try:
        ast.literal_eval(value)
    except (ValueError, TypeError):
        return False
    return True

"""The parameters cell as the report prints it: the values in force, without types."""

import ast
import re
from collections.abc import Mapping
from typing import Any

from mlelab.tools.data.examples import DATA_PARAMETERS


def settings_listing(source: str, injected: Mapping[str, Any]) -> str:
    """One line for each parameter, but for those that say how to read a user's file."""
    lines = source.splitlines()
    listed = []
    for statement in ast.parse(source).body:
        match statement:
            case ast.AnnAssign(target=ast.Name(id=name), value=ast.expr() as default):
                pass
            case ast.Assign(targets=[ast.Name(id=name)], value=default):
                pass
            case _:
                continue
        if name in DATA_PARAMETERS:
            continue
        value = ast.get_source_segment(source, default)
        if name in injected and injected[name] != _literal(default):
            value = repr(injected[name])
        last_line = lines[(statement.end_lineno or statement.lineno) - 1]
        comment = re.search(r"  # .*", last_line)
        listed.append(f"{name} = {value}{comment[0] if comment else ''}")
    return "\n".join(listed)


def _literal(expression: ast.expr) -> Any:
    try:
        return ast.literal_eval(expression)
    except (ValueError, TypeError):
        return None

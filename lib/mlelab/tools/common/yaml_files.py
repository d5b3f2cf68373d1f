"""Read YAML as people mean it."""

import json
import re
from pathlib import Path
from typing import Any

import yaml

from mlelab.foundations.limits import MAX_YAML_BYTES, MAX_YAML_DEPTH

try:  # ten times as fast, which counts when each point of a grid reads its chapter's claims
    from yaml import CBaseLoader as BaseLoader
    from yaml import CSafeLoader as SafeLoader
except ImportError:
    from yaml import BaseLoader, SafeLoader  # type: ignore[assignment]


class _Loader(SafeLoader):
    """YAML with the scalars of version 1.2: 1e-6 is a number, while `no`, `010` and dates stay text."""

    def construct_mapping(self, node: yaml.MappingNode, deep: bool = False) -> dict[Any, Any]:
        seen = set()
        for key, _ in node.value:
            if isinstance(key.value, str) and key.value in seen:
                raise yaml.MarkedYAMLError(problem=f"{key.value} is given twice", problem_mark=key.start_mark)
            seen.add(str(key.value))
        return super().construct_mapping(node, deep)


_Loader.yaml_implicit_resolvers = {}
for _tag, _pattern in {
    "null": r"~|null|Null|NULL|None|",
    "bool": r"true|True|TRUE|false|False|FALSE",
    "int": r"[-+]?(0|[1-9][0-9_]*)",
    "float": r"[-+]?(\.[0-9]+|[0-9]+\.[0-9]*|[0-9]+(?=[eE]))([eE][-+]?[0-9]+)?",
}.items():
    _Loader.add_implicit_resolver(f"tag:yaml.org,2002:{_tag}", re.compile(f"^(?:{_pattern})$"), None)


def _require_modest(text: str) -> None:
    """Refuse what would exhaust the stack or the memory once its aliases were written out."""
    measured: dict[str | None, tuple[int, int]] = {}  # each anchor's size and depth
    unclosed: list[list[Any]] = [[None, 0, 0]]  # anchor, size and depth so far
    for event in yaml.parse(text, BaseLoader):
        if isinstance(event, yaml.CollectionStartEvent):
            measured[event.anchor] = 0, MAX_YAML_DEPTH  # an alias from within would nest for ever
            unclosed.append([event.anchor, 0, 0])
            size = depth = 0
        elif isinstance(event, yaml.CollectionEndEvent):
            anchor, size, depth = unclosed.pop()
            size, depth = measured[anchor] = size + 1, depth + 1
        elif isinstance(event, yaml.ScalarEvent):
            size, depth = measured[event.anchor] = len(event.value) + 1, 0
        else:
            size, depth = measured.get(event.anchor, (0, 0)) if isinstance(event, yaml.AliasEvent) else (0, 0)
        holder = unclosed[-1]
        holder[1:] = holder[1] + size, max(holder[2], depth)
        if len(unclosed) - 1 + depth > MAX_YAML_DEPTH:
            problem = f"values are nested more than {MAX_YAML_DEPTH} deep"
        elif holder[1] > 2 * MAX_YAML_BYTES:
            problem = f"with its aliases written out, it is over the limit of {MAX_YAML_BYTES:,} bytes"
        else:
            continue
        raise yaml.MarkedYAMLError(problem=problem, problem_mark=event.start_mark)  # type: ignore[arg-type]


def parse_yaml(text: str, *, verbatim: bool = False) -> Any:
    """Raises nothing but `yaml.YAMLError`. With `verbatim`, every scalar stays the text that was typed."""
    text = str(text)  # libyaml takes no subclass
    try:
        _require_modest(text)
        return yaml.load(text, BaseLoader if verbatim else _Loader)
    except (ValueError, LookupError, AttributeError) as error:  # a scalar that is not what its tag says
        raise yaml.MarkedYAMLError(problem=f"a value cannot be read: {error}") from None


def yaml_text(path: Path) -> str:
    """A file's text, whether it was saved as UTF-8, UTF-16 (as PowerShell does) or Windows-1252."""
    content = path.read_bytes()
    try:
        return content.decode(json.detect_encoding(content))
    except UnicodeDecodeError:
        return content.decode("cp1252", errors="replace")

"""Read YAML as people mean it."""

import json
import re
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import yaml

from mlelab.foundations.limits import MAX_YAML_BYTES, MAX_YAML_DEPTH

try:  # ten times as fast, which counts when each point of a grid reads a file
    from yaml import CBaseLoader as BaseLoader
    from yaml import CSafeLoader as SafeLoader
except ImportError:
    from yaml import BaseLoader, SafeLoader  # type: ignore[assignment]

# As in YAML 1.2: 1e-6 is a number, while `no`, `010` and dates stay text.
_SCALARS = {
    "null": r"~|null|Null|NULL|None|",
    "bool": r"true|True|TRUE|false|False|FALSE",
    "int": r"[-+]?(0|[1-9][0-9_]*)",
    "float": r"[-+]?(\.[0-9]+|[0-9]+\.[0-9]*|[0-9]+(?=[eE]))([eE][-+]?[0-9]+)?",
}


class _Loader(SafeLoader):
    """A loader that knows only the scalars above, and refuses a repeated key."""

    def construct_mapping(
        self, node: yaml.MappingNode, deep: bool = False
    ) -> dict[Any, Any]:
        seen = set()
        for key, _ in node.value:
            if isinstance(key.value, str) and key.value in seen:
                raise _error(f"{key.value} is given twice", key.start_mark)
            seen.add(str(key.value))
        return super().construct_mapping(node, deep)


_Loader.yaml_implicit_resolvers = {}
for _kind, _pattern in _SCALARS.items():
    _whole = re.compile(f"^(?:{_pattern})$")
    _Loader.add_implicit_resolver(f"tag:yaml.org,2002:{_kind}", _whole, None)


def parse_yaml(text: str, *, verbatim: bool = False) -> Any:
    """The value that some YAML stands for. Raises nothing but `yaml.YAMLError`.

    With `verbatim`, every scalar stays the text that was typed.
    """
    text = str(text)  # libyaml takes no subclass
    try:
        _require_modest(text)
        return yaml.load(text, BaseLoader if verbatim else _Loader)
    except (ValueError, LookupError, AttributeError) as error:
        # A scalar that is not what its tag says.
        raise _error(f"a value cannot be read: {error}") from None


def yaml_text(path: Path) -> str:
    """A file's text, in UTF-8, UTF-16 (as PowerShell writes it) or Windows-1252."""
    content = path.read_bytes()
    try:
        return content.decode(json.detect_encoding(content))
    except UnicodeDecodeError:
        return content.decode("cp1252", errors="replace")


def _error(problem: str, mark: Any = None) -> yaml.YAMLError:
    return yaml.MarkedYAMLError(problem=problem, problem_mark=mark)


@dataclass
class _Extent:
    """How large and how deep a value would be, with its aliases written out."""

    size: int = 0
    depth: int = 0
    anchor: str | None = None


def _require_modest(text: str) -> None:
    """Refuse what would exhaust the stack or the memory, before building any of it."""
    anchored: dict[str | None, _Extent] = {}
    unclosed = [_Extent()]  # the document, and each list or mapping that is still open
    for event in yaml.parse(text, BaseLoader):
        value = _Extent()
        if isinstance(event, yaml.CollectionStartEvent):
            # An alias from within would nest for ever.
            anchored[event.anchor] = _Extent(depth=MAX_YAML_DEPTH)
            unclosed.append(_Extent(anchor=event.anchor))
        elif isinstance(event, yaml.CollectionEndEvent):
            closed = unclosed.pop()
            value = _Extent(closed.size + 1, closed.depth + 1)
            anchored[closed.anchor] = value
        elif isinstance(event, yaml.ScalarEvent):
            value = _Extent(len(event.value) + 1)
            anchored[event.anchor] = value
        elif isinstance(event, yaml.AliasEvent):
            value = anchored.get(event.anchor, value)

        holder = unclosed[-1]
        holder.size += value.size
        holder.depth = max(holder.depth, value.depth)
        if len(unclosed) - 1 + value.depth > MAX_YAML_DEPTH:
            problem = f"values are nested more than {MAX_YAML_DEPTH} deep"
            raise _error(problem, event.start_mark)
        if holder.size > 2 * MAX_YAML_BYTES:  # a size counts a separator for each item
            limit = f"the limit of {MAX_YAML_BYTES:,} bytes"
            problem = f"with its aliases written out, it is over {limit}"
            raise _error(problem, event.start_mark)

"""Word a question so that each of its answers can be pasted into a shell."""

import json
import re
import shlex
from collections.abc import Iterable
from typing import NoReturn

import yaml

from mlelab.foundations.errors import DataError
from mlelab.tools.common.yaml_files import parse_yaml

Answer = tuple[str, str]
"""The flags to pass, and when they are the right ones."""


def flags(**settings: str | float | list[str]) -> str:
    return " ".join(f"--set {_for_shell(f'{name}={_for_yaml(value)}')}" for name, value in settings.items())


def _for_yaml(value: str | float | list[str]) -> str:
    if isinstance(value, list):
        return f"[{','.join(map(_for_yaml, value))}]"
    if not isinstance(value, str):
        return f"{value:.15g}"
    try:
        bare = re.fullmatch(r"[\w+][\w .+/()-]*", value) and parse_yaml(value) == value
    except yaml.YAMLError:
        bare = False
    return value if bare else json.dumps(value, ensure_ascii=False)


def _for_shell(word: str) -> str:
    """Double quotes where they are enough, since Windows knows no others."""
    quoted = shlex.quote(word)
    return quoted if quoted == word or re.search(r'["$`\\!]', word) else f'"{word}"'


def ask(question: str, answers: Iterable[Answer]) -> NoReturn:
    raise DataError("\n".join([question, *(f"  {how}   {when}".rstrip() for how, when in answers)]))


def listed(names: Iterable[str], most: int = 12) -> str:
    quoted = [f"'{name}'" for name in names]
    return ", ".join(quoted[:most]) + (f" and {len(quoted) - most:,} more" if len(quoted) > most else "")


def rows(count: int) -> str:
    return f"{count:,} row{'' if count == 1 else 's'}"


def undeclared(parameter: str) -> str:
    """The way on, for a notebook that was written before this parameter existed."""
    return f"use a notebook that has the parameter `{parameter}` (`mlelab init` writes a fresh set)"

"""Word a question so that each of its answers can be pasted into a shell."""

import json
import re
import shlex
from collections.abc import Iterable, Mapping
from typing import NoReturn

import yaml

from mlelab.foundations.errors import DataError
from mlelab.tools.common.yaml_files import parse_yaml

Answer = tuple[str, str]
"""The flags to pass or the command to run, and when that is the right one."""

_MAY_GO_UNQUOTED = re.compile(r"[\w+][\w .+/()-]*")
_SPECIAL_IN_DOUBLE_QUOTES = re.compile(r'["$`\\!]')


def ask(question: str, answers: Iterable[Answer]) -> NoReturn:
    """Stop with a question and its answers."""
    raise DataError("\n".join([question, *answer_lines(answers)]))


def answer_lines(answers: Iterable[Answer]) -> list[str]:
    """Indented lines. A whole command has one to itself, so that it is easy to copy."""
    lines = []
    for how, when in answers:
        if how.startswith("mlelab ") and when:
            lines += [f"  {when[0].upper()}{when[1:]}, run:", f"  {how}"]
        else:
            lines.append(f"  {how}   {when}".rstrip())
    return lines


def flags(**settings: object) -> str:
    """These settings as `--set` flags."""
    pairs = [f"{name}={_for_yaml(value)}" for name, value in settings.items()]
    return " ".join(f"--set {for_shell(pair)}" for pair in pairs)


def _for_yaml(value: object) -> str:
    """A value as YAML that is read back unchanged, with no needless quotes."""
    if isinstance(value, Mapping):
        pairs = [f"{key}: {_for_yaml(item)}" for key, item in value.items()]
        return "{" + ", ".join(pairs) + "}"
    if isinstance(value, list):
        return "[" + ",".join(map(_for_yaml, value)) + "]"
    if isinstance(value, bool):
        return "true" if value else "false"
    if not isinstance(value, str):
        return f"{value:.15g}"
    return value if _stays_text(value) else json.dumps(value, ensure_ascii=False)


def _stays_text(word: str) -> bool:
    """Whether YAML reads this without quotes as itself, unlike 2020 or null."""
    try:
        return bool(_MAY_GO_UNQUOTED.fullmatch(word)) and parse_yaml(word) == word
    except yaml.YAMLError:
        return False


def for_shell(word: str) -> str:
    """One word of a command. Double quotes are preferred: Windows knows no others."""
    quoted = shlex.quote(word)
    if quoted == word or _SPECIAL_IN_DOUBLE_QUOTES.search(word):
        return quoted
    return f'"{word}"'


def listed(names: Iterable[str], most: int = 12) -> str:
    """Some names in quotes, with a count of those beyond the first `most`."""
    quoted = [f"'{name}'" for name in names]
    shown = ", ".join(quoted[:most])
    if len(quoted) > most:
        return f"{shown} and {len(quoted) - most:,} more"
    return shown


def counted(count: float, noun: str) -> str:
    """Such as "1 row" and "1,200 rows"."""
    return f"1 {noun}" if count == 1 else f"{count:,.0f} {noun}s"


def undeclared(parameter: str) -> str:
    """The way on, for a notebook that lacks this parameter."""
    return (
        f"use a notebook that has the parameter `{parameter}` "
        "(`mlelab init` writes a fresh set)"
    )

"""Parameter values: files as editors save them, and what is refused in one line."""

import pytest

from cases import ROOT
from mlelab.tools.common.errors import UserError
from mlelab.tools.project.catalogue import Notebook, find
from mlelab.tools.project.settings import Typed, jobs_for, read_mapping

ENCODINGS = ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1252"]


@pytest.mark.parametrize("encoding", ENCODINGS)
def test_any_usual_encoding_is_read(tmp_path, encoding):
    path = tmp_path / "mine.yaml"
    path.write_bytes("response: Größe in €\r\ntolerance: 1e-6\r\n".encode(encoding))
    assert read_mapping(path) == {"response": "Größe in €", "tolerance": 1e-6}


def test_aliases_may_be_used(tmp_path):
    path = tmp_path / "mine.yaml"
    path.write_text("start: &a [0, 1]\nstarts: [*a, *a]")
    assert read_mapping(path)["starts"] == [[0, 1], [0, 1]]


def aliases(levels, width):
    """YAML in which each level is a list of `width` copies of the one before."""
    lines = ["a0: &a0 x"]
    for level in range(1, levels + 1):
        copies = ", ".join([f"*a{level - 1}"] * width)
        lines.append(f"a{level}: &a{level} [{copies}]")
    return "\n".join(lines)


FAULTS = {
    "lists": ("a: " + "[" * 600 + "]" * 600, "line 1: .*nested more than 30 deep"),
    "unclosed": ("a: " + "{a: " * 100_000, "nested more than 30 deep"),
    "indented": ("".join(f"{' ' * k}a:\n" for k in range(600)), "line 31: .*nested"),
    "chain": (aliases(600, 1), "nested more than 30 deep"),
    "circle": ("a: &a [*a]", "nested more than 30 deep"),
    "bomb": (aliases(20, 9), "aliases written out"),
    "digits": ("a: " + "9" * 5000, "a value cannot be read"),
    "tag": ("a: !!bool perhaps", "a value cannot be read"),
    "binary": ("a: \x01\x02", "unacceptable character"),
}


@pytest.mark.parametrize("fault", FAULTS)
def test_a_file_that_cannot_be_used_gets_one_line(tmp_path, fault):
    text, message = FAULTS[fault]
    path = tmp_path / "mine.yaml"
    path.write_text(text)
    with pytest.raises(UserError, match=f"^mine.yaml.*{message}") as caught:
        read_mapping(path)
    assert "\n" not in str(caught.value)


@pytest.mark.parametrize(
    ("name", "value", "message"),
    [
        ("max_iterations", "2.5", "a valid integer"),
        ("starts", "[]", "a grid needs at least one value"),
        ("steps", "[1, -1]", "steps holds -1; expected: greater than 0"),
        ("rule", "some", "'any' or 'all'"),
        ("map_side", "5000", "less than or equal to 300"),
        pytest.param("steps", str([1] * 201), "at most 200", id="too many"),
    ],
)
def test_a_value_that_does_not_fit_its_type_gets_one_line(name, value, message):
    with pytest.raises(UserError, match=message) as caught:
        jobs_for(find(ROOT, ["01"]), {name: Typed(value)})
    assert "\n" not in str(caught.value)


def test_a_notebook_with_no_parameters_cell_cannot_be_given_any(tmp_path):
    path = tmp_path / "plain.ipynb"
    path.write_text('{"cells": []}')
    with pytest.raises(UserError, match="no cell tagged 'parameters'"):
        jobs_for([Notebook(path)], {"a": 1})

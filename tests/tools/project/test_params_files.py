"""Parameter files as editors save them, and as they should never be."""

import pytest

from mlelab.tools.common.errors import UserError
from mlelab.tools.project.settings import read_mapping


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1252"])
def test_any_usual_encoding_is_read(tmp_path, encoding):
    path = tmp_path / "mine.yaml"
    path.write_bytes("response: Größe in €\r\ntolerance: 1e-6\r\n".encode(encoding))
    assert read_mapping(path) == {"response": "Größe in €", "tolerance": 1e-6}


def test_aliases_may_be_used(tmp_path):
    (path := tmp_path / "mine.yaml").write_text("start: &a [0, 1]\nstarts: [*a, *a]")
    assert read_mapping(path)["starts"] == [[0, 1], [0, 1]]


def aliases(levels, width):
    return "a0: &a0 x\n" + "".join(f"a{k + 1}: &a{k + 1} [{f'*a{k}, ' * width}]\n" for k in range(levels))


FAULTS = {
    "lists": ("a: " + "[" * 600 + "]" * 600, "nested more than 30 deep"),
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
    (path := tmp_path / "mine.yaml").write_text(text)
    with pytest.raises(UserError, match=f"^mine.yaml.*{message}") as caught:
        read_mapping(path)
    assert "\n" not in str(caught.value)

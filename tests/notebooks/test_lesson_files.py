"""A lesson's notebook, its params file and its claims file agree with each other."""

import ast
import json
import re

import pytest

from cases import ROOT
from mlelab.tools.common.yaml_files import parse_yaml
from notebook_runs import NUMBERS, code_of, path_of

pytestmark = pytest.mark.parametrize("number", NUMBERS)


def defaults(number):
    (cell,) = [cell for cell in code_of(number) if "parameters" in cell.tags]
    statements = ast.parse(cell.source).body
    return {each.target.id: ast.literal_eval(each.value) for each in statements}


def yaml_in(folder, number):
    path = ROOT / folder / f"{path_of(number).stem}.yaml"
    return parse_yaml(path.read_text(encoding="utf-8"))


def test_the_notebook_has_no_outputs(number):
    for cell in json.loads(path_of(number).read_bytes())["cells"]:
        assert not cell.get("outputs")
        assert not cell.get("execution_count")


def test_run_all_uses_the_same_values_as_the_build(number):
    assert yaml_in("params", number) == defaults(number)


def test_the_words_were_written_for_the_default_settings(number):
    settings = yaml_in("params/published", number)["settings"]
    assert settings.items() <= defaults(number).items()


def test_a_setting_meant_for_the_courses_data_is_listed_as_such(number):
    code = "\n".join(cell.source for cell in code_of(number))
    derived = set(re.findall(r'lesson\.setting\(\s*"(\w+)"', code))
    assert derived or "data" not in defaults(number)
    assert derived <= set(yaml_in("params/published", number)["settings"])

"""Each exported call describes its arguments in its docstring, and has an example."""

import inspect

import pytest

import mlelab
from mlelab import models, present

ONLY_READ = ("DataError", "Result", "Status")  # the library makes these itself


def exported_calls(leaving_out=()):
    for module in mlelab, models, present:
        for name in module.__all__:
            if callable(getattr(module, name)) and name not in leaving_out:
                yield pytest.param(getattr(module, name), id=name)


@pytest.mark.parametrize("call", list(exported_calls()))
def test_it_has_an_example(call):
    assert ">>>" in inspect.getdoc(call)


@pytest.mark.parametrize("call", list(exported_calls(leaving_out=ONLY_READ)))
def test_a_function_or_model_describes_each_argument(call):
    described = inspect.getdoc(call).partition("Parameters\n---")[2]
    for parameter in inspect.signature(call).parameters.values():
        assert parameter.kind != parameter.VAR_KEYWORD
        assert parameter.name in described

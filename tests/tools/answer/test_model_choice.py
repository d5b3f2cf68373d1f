"""The model for a table, and what is said when there is none."""

import numpy as np
import pytest

from mlelab import fit
from mlelab.tools.answer import model_for
from mlelab.tools.data.dataset import load
from mlelab.tools.data.examples import EXAMPLES
from own_tables import TOBIT, run_fit, save


@pytest.mark.parametrize("example", EXAMPLES)
def test_each_example_gets_its_chapters_model(example):
    dataset = load(example, {})
    model = model_for(dataset, example)
    assert type(model).__name__ == EXAMPLES[example].form.model
    assert model.n == dataset.n


def test_sigma_is_estimated_unless_it_is_given():
    dataset = load(TOBIT, {})
    assert fit(model_for(dataset, TOBIT)).names[-1] == "sigma"
    assert "sigma" not in fit(model_for(dataset, TOBIT, sigma=1)).names


@pytest.mark.parametrize("model", ["logistic", "weibull-regression"])
def test_one_answer_removes_every_dependence(tmp_path, model):
    rng = np.random.default_rng(0)
    town = rng.integers(4, size=200)
    drug = rng.integers(2, size=200)
    table = {
        "y": rng.integers(2, size=200) if model == "logistic" else rng.weibull(2, 200),
        "town": np.array(["Bath", "York", "Lyon", "Nice"])[town],
        "country": np.array(["England", "France"])[town // 2],
        "age": rng.normal(50, 10, 200),
        "drug": np.array(["old", "new"])[drug],
        "maker": np.array(["Acme", "Zenith"])[drug],
    }
    asked = run_fit(model, save(table, tmp_path))
    assert asked.status == 1
    first = " ".join(asked.follow(0).numbers())
    assert "town: York" in first and "age" in first and "drug" in first
    second = " ".join(asked.follow(1).numbers())
    assert "country" in second and "age" in second and "maker" in second


def test_a_constant_and_a_sum_are_dropped_too(tmp_path):
    a, b, noise = np.random.default_rng(0).normal(size=(3, 50)).round(2)
    table = {"y": a + noise, "a": a, "year": 2020, "b": b, "sum": (a + b).round(2)}
    asked = run_fit("censored-regression", save(table, tmp_path))
    assert list(asked.follow().numbers()) == ["intercept", "a", "b", "sigma"]

"""The textbook methods of `fit`: their keywords, their failures, and SGD's batches."""

import numpy as np
import pytest
from pytest import approx
from scipy import stats

from cases import gamma, leukemia, logistic, tame
from mlelab import Stop, fit, fit_many, models
from mlelab.solvers.sgd import draw_batches

NO_RULE = Stop(parameters=None, loglik=None, score=None)
NORMAL = models.Normal([1, 2, 4])
TOO_LONG = {"method": "gradient", "step": 20, "max_iterations": 50}


@pytest.mark.parametrize("method", ["auto", "newton", "gradient", "bfgs"])
def test_runs_in_a_stack_are_the_runs_alone(method):
    starts = [[0, 0], [2, 2], [100, 100], [-3, 1]]
    for start, together in zip(starts, fit_many(logistic(), starts, method=method)):
        alone = fit(logistic(), start, method=method)
        assert together.status == alone.status
        assert together.iterations == alone.iterations
        assert together.history.theta == approx(alone.history.theta, rel=1e-5)
        assert len(alone.history) == alone.iterations + 1
        assert alone.history.loglik[-1] == approx(alone.loglik)


@pytest.mark.parametrize(
    ("model", "start", "options", "status"),
    [
        (logistic(), [100, 100], {"method": "newton"}, "singular"),
        (logistic(), [0, 0], TOO_LONG, "iteration limit"),
        (NORMAL, [2, 30], {"method": "newton", "step": "halving"}, "no uphill step"),
        (NORMAL, [2, 3], {"method": "newton"}, "diverged"),
        (gamma(), [-1e17, 2], {"method": "em"}, "diverged"),
        (gamma(), [2, 2], {"max_iterations": 1}, "iteration limit"),
    ],
)
def test_plain_methods_fail_with_a_status(model, start, options, status):
    run = fit(model, start, **options)
    assert (run.status, run.converged) == (status, False)
    assert np.isfinite(run.estimate).all()
    assert status.capitalize() in repr(run)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"method": "nweton"}, "unknown method"),
        ({"step": 1}, "takes no step"),
        ({"method": "newton", "step": [1, 1, 1]}, "one for each of x1, x2"),
        ({"method": "newton", "step": -1}, "positive"),
        ({"method": "sgd", "batch_size": 201}, "between 1 and the 200"),
        ({"method": "em"}, "no EM step"),
        ({"start": [1, 2, 3]}, "one finite number for each"),
        ({"start": [1, np.nan]}, "one finite number for each"),
    ],
)
def test_bad_options_are_named(options, message):
    with pytest.raises(ValueError, match=message):
        fit(logistic(), **options)


def test_keywords_as_people_type_them():
    options = {"method": "sgd", "step": 1e-3, "max_iterations": 1e1, "batch_size": 5.0}
    by_number = fit(leukemia(), seed=3.0, **options)
    by_generator = fit(leukemia(), seed=np.random.default_rng(3), **options)
    assert by_number.estimate == approx(by_generator.estimate, rel=1e-7)


@pytest.mark.parametrize(
    ("n", "size", "count"), [(12, 6, 3000), (100, 10, 3000), (9, 9, 1)]
)
def test_batches_are_uniform_and_without_replacement(n, size, count):
    rows = draw_batches(n, size, count, np.random.default_rng(0))
    assert all(len(set(batch)) == size for batch in rows)
    assert stats.chisquare(np.bincount(rows.ravel(), minlength=n)).pvalue > 0.01


def test_a_full_batch_is_gradient_descent():
    options = {"step": 5, "stop": NO_RULE, "max_iterations": 20}
    stochastic = fit(logistic(), [0, 0], method="sgd", batch_size=200, **options)
    plain = fit(logistic(), [0, 0], method="gradient", **options)
    assert stochastic.history.theta == approx(plain.history.theta)


def test_decay_and_averaging_beat_a_constant_step_and_a_seed_repeats():
    def distance(**options):
        usual = {"method": "sgd", "step": 15, "stop": NO_RULE, "max_iterations": 1500}
        runs = fit_many(logistic(), [[0, 0]] * 40, **usual, **options)
        return np.median(runs.distance)

    assert distance(decay=0.6, average=True) < distance(decay=0.6) < distance()
    assert distance(seed=1) == distance(seed=1) != distance(seed=2)


def test_sgd_without_a_rule_never_reads_all_the_rows_in_its_loop(monkeypatch):
    calls = []
    evaluate = models.Logistic.evaluate

    def counted(*arguments):
        calls.append(arguments)
        return evaluate(*arguments)

    monkeypatch.setattr(models.Logistic, "evaluate", counted)
    run = fit(logistic(), [0, 0], method="sgd", stop=NO_RULE, max_iterations=500)
    assert run.iterations == 500
    assert len(calls) < 40


@pytest.mark.parametrize(
    "kind", ["Logistic", "ExponentialRegression", "Exponential", "Normal"]
)
def test_scoring_reaches_the_maximum(kind):
    model, _ = tame(kind)
    run = fit(model, method="scoring", step="halving")
    assert run.estimate == approx(fit(model).estimate, abs=1e-5)


def test_a_result_in_html_escapes_a_name():
    model = logistic().replace(names=("<b>", "x2"))
    assert "&lt;b&gt;" in fit(model)._repr_html_()

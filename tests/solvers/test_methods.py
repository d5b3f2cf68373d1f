import numpy as np
import pytest
from pytest import approx
from scipy import stats

from cases import gamma, logistic, tame
from mlelab import Stop, fit, fit_many, models, wald_interval
from mlelab.solvers.sgd import draw_batches

NO_RULE = Stop(parameters=None, loglik=None, score=None)


@pytest.mark.parametrize("options", [{}, {"method": "newton"}, {"method": "gradient"}, {"method": "bfgs"}])
def test_runs_in_a_stack_are_the_runs_alone(options):
    starts = [[0, 0], [2, 2], [100, 100], [-3, 1]]
    for start, together in zip(starts, fit_many(logistic(), starts, **options)):
        alone = fit(logistic(), start, **options)
        assert (together.status, together.iterations) == (alone.status, alone.iterations)
        assert together.history.theta == approx(alone.history.theta, rel=1e-5)
        assert len(alone.history) == alone.iterations + 1
        assert alone.history.loglik[-1] == approx(alone.loglik)


@pytest.mark.parametrize(
    ("model", "start", "options", "status"),
    [
        (logistic(), [100, 100], {"method": "newton"}, "singular"),
        (logistic(), [0, 0], {"method": "gradient", "step": 20, "max_iterations": 50}, "iteration limit"),
        (models.Normal([1, 2, 4]), [2, 30], {"method": "newton", "step": "halving"}, "no uphill step"),
        (models.Normal([1, 2, 4]), [2, 3], {"method": "newton"}, "diverged"),
        (gamma(), [-1e17, 2], {"method": "em"}, "diverged"),
        (gamma(), [2, 2], {"max_iterations": 1}, "iteration limit"),
    ],
)
def test_plain_methods_fail_with_a_status(model, start, options, status):
    run = fit(model, start, **options)
    assert (run.status, run.converged) == (status, False)
    assert np.isfinite(run.estimate).all()
    assert status.capitalize() in repr(run)


def test_no_interval_without_a_standard_error():
    with pytest.raises(ValueError, match="no standard errors"):
        wald_interval(fit(logistic(), [100, 100], method="newton"))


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


@pytest.mark.parametrize(("n", "size", "count"), [(12, 6, 3000), (100, 10, 3000), (9, 9, 1)])
def test_batches_are_uniform_and_without_replacement(n, size, count):
    rows = draw_batches(n, size, count, np.random.default_rng(0))
    assert all(len(set(batch)) == size for batch in rows)
    assert stats.chisquare(np.bincount(rows.ravel(), minlength=n)).pvalue > 0.01


def test_a_full_batch_is_gradient_descent():
    options = {"step": 5, "stop": NO_RULE, "max_iterations": 20}
    stochastic = fit(logistic(), [0, 0], method="sgd", batch_size=200, **options)
    assert stochastic.history.theta == approx(
        fit(logistic(), [0, 0], method="gradient", **options).history.theta
    )


@pytest.mark.slow
def test_decay_and_averaging_beat_a_constant_step_and_a_seed_repeats():
    def distance(**options):
        runs = fit_many(
            logistic(), [[0, 0]] * 40, method="sgd", step=15, stop=NO_RULE, max_iterations=1500, **options
        )
        return np.median(runs.distance)

    assert distance(decay=0.6, average=True) < distance(decay=0.6) < distance()
    assert distance(seed=1) == distance(seed=1) != distance(seed=2)


def test_sgd_without_a_rule_never_reads_all_the_rows_in_its_loop(monkeypatch):
    model, calls = logistic(), []
    whole = models.Logistic.evaluate
    monkeypatch.setattr(models.Logistic, "evaluate", lambda *args: calls.append(1) or whole(*args))
    assert fit(model, [0, 0], method="sgd", stop=NO_RULE, max_iterations=500).iterations == 500
    assert len(calls) < 40


@pytest.mark.parametrize("kind", ["Logistic", "ExponentialRegression", "Exponential", "Normal"])
def test_scoring_reaches_the_maximum(kind):
    model, _ = tame(kind)
    assert fit(model, method="scoring", step="halving").estimate == approx(fit(model).estimate, abs=1e-5)


def test_a_summary_escapes_a_name():
    model = logistic().replace(names=("<b>", "x2"))
    assert "&lt;b&gt;" in fit(model)._repr_html_()

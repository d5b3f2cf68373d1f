"""What must hold of every built-in likelihood, on any data."""

import numpy as np
import pytest
from scipy import optimize
from statsmodels.tools.numdiff import approx_fprime, approx_hess3

import mlelab
from cases import EM_KINDS, KINDS, draw, tame
from mlelab import DataError, Stop, fit, models


def off_peak(model):
    best = fit(model)
    return best.estimate + 1.5 * best.se * (-1) ** np.arange(len(best.se))


@pytest.mark.parametrize("kind", KINDS)
def test_loglik_score_and_information_match_scipy_and_numerical_derivatives(kind):
    model, loglik = tame(kind)
    theta = off_peak(model)
    assert model.loglik(theta) == pytest.approx(loglik(theta), rel=1e-12)
    score = approx_fprime(theta, loglik, centered=True).ravel()
    assert model.score(theta) == pytest.approx(score, rel=1e-6)
    information = -approx_hess3(theta, loglik)
    assert model.information(theta) == pytest.approx(information, rel=1e-4, abs=1e-3)


@pytest.mark.parametrize("kind", KINDS)
def test_a_stack_gives_what_its_members_give(kind):
    model, _ = tame(kind)
    stack = off_peak(model) * np.linspace(0.9, 1.1, 6).reshape(2, 3, 1)
    for method in model.loglik, model.score, model.information:
        assert method(stack)[1, 2] == pytest.approx(method(stack[1, 2]), rel=1e-11)


@pytest.mark.parametrize("kind", EM_KINDS)
@pytest.mark.parametrize("method", ["em", "squarem"])
@pytest.mark.parametrize("seed", range(3))
def test_em_never_lowers_the_loglik_and_reaches_the_maximum(kind, method, seed):
    model, _ = tame(kind, seed)
    best = fit(model)
    stop = Stop(parameters=1e-8, loglik=None, score=None)
    run = fit(model, best.estimate * 0.4, method=method, stop=stop)
    assert np.diff(run.history.loglik).min() > -1e-10
    assert run.converged
    assert np.abs((run.estimate - best.estimate) / best.se).max() < 1e-4


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize(
    "options",
    [
        {"method": "newton", "step": "halving"},
        {"method": "newton", "step": "grid"},
        {"method": "gradient"},
        {"method": "bfgs"},
    ],
)
def test_all_methods_reach_the_same_maximum(kind, options):
    model, _ = tame(kind)
    best = fit(model)
    run = fit(model, best.estimate * 0.95, **options)
    assert run.converged
    assert run.estimate == pytest.approx(best.estimate, abs=1e-5)
    assert run.se == pytest.approx(best.se, rel=1e-4)


@pytest.mark.parametrize("kind", KINDS)
def test_row_order_and_merging_ties_do_not_matter(kind):
    rng = np.random.default_rng(3)
    arguments, _ = draw(kind, rng)
    rows = rng.integers(80, size=200)
    model = getattr(models, kind)(*(values[rows] for values in arguments))
    shuffled = getattr(models, kind)(*(values[rows[::-1]] for values in arguments))
    best = fit(model)
    for other in fit(shuffled), fit(model.merged()):
        assert other.estimate == pytest.approx(best.estimate, abs=1e-7)
        assert other.se == pytest.approx(best.se, rel=1e-6)
        assert other.loglik == pytest.approx(best.loglik, rel=1e-12)


@pytest.mark.parametrize("kind", [kind for kind in EM_KINDS if kind != "Weibull"])
def test_louis_information_is_the_negative_hessian_at_any_point(kind):
    model, loglik = tame(kind)
    theta = off_peak(model)
    louis = mlelab.louis_information(model, theta)
    assert louis == pytest.approx(-approx_hess3(theta, loglik), rel=1e-4, abs=1e-3)


def check_wild_fit(kind, seed):
    """Whether the fit converged, having checked that SciPy can do no better."""
    rng = np.random.default_rng(seed)
    arguments, loglik = draw(kind, rng, wild=True)
    try:
        model = getattr(models, kind)(*arguments)
        best = fit(model)
    except DataError:
        return False
    if not best.converged:
        assert best.status == "boundary"
        return False
    assert np.isfinite(best.se).all()

    def negative(errors):
        theta = best.estimate + best.root @ errors
        with np.errstate(all="ignore"):
            return np.nan_to_num(-loglik(theta), nan=1e300, posinf=1e300)

    origin = np.zeros(len(best.se))
    assert -negative(origin) == pytest.approx(best.loglik, rel=1e-7, abs=1e-5)
    brief = {"maxfun": 30, "eps": 1e-5}
    rival = optimize.minimize(negative, origin + 0.01, method="L-BFGS-B", options=brief)
    assert rival.fun >= negative(origin) - 1e-5
    if kind == "BinomialMixture":
        again = mlelab.fit_many(model, rng.random((5, 2)))
        found = np.sort(again.estimate)[:, ::-1]
    else:
        again = mlelab.fit_many(model, 10 ** rng.uniform(-8, 8, (5, len(origin))))
        found = again.estimate
    assert again.converged.all()
    assert np.abs((found - best.estimate) / best.se).max() < 1e-6
    return True


@pytest.mark.slow
@pytest.mark.parametrize("kind", KINDS)
def test_wild_data_give_a_verified_maximum_or_a_reason(kind):
    assert sum(check_wild_fit(kind, seed) for seed in range(40)) >= 15


@pytest.mark.parametrize("seed", range(40))
def test_separation_is_reported_exactly_when_the_classes_do_not_overlap(seed):
    rng = np.random.default_rng(seed)
    x = rng.integers(6, size=8).astype(float)
    y = rng.logistic(size=8) < x - 2.5
    both_classes = y.any() and not y.all()
    overlap = both_classes and x[y].min() < x[~y].max() and x[~y].min() < x[y].max()
    unit = 10.0 ** rng.integers(-9, 9)
    model = models.Logistic(np.column_stack([np.ones(8), x * unit]), y)
    if overlap:
        assert fit(model).converged
    else:
        with pytest.raises(DataError):
            fit(model)

"""What must hold for any data."""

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
    assert model.score(theta) == pytest.approx(approx_fprime(theta, loglik, centered=True).ravel(), rel=1e-6)
    assert model.information(theta) == pytest.approx(-approx_hess3(theta, loglik), rel=1e-4, abs=1e-3)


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
    run = fit(model, best.estimate * 0.4, method=method, stop=Stop(parameters=1e-8, loglik=None, score=None))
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
    assert mlelab.louis_information(model, theta) == pytest.approx(
        -approx_hess3(theta, loglik), rel=1e-4, abs=1e-3
    )


def check_wild_fit(kind, seed):
    """Return whether the fit converged, having checked that SciPy can do no better from there."""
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
        with np.errstate(all="ignore"):
            return np.nan_to_num(-loglik(best.estimate + best.root @ errors), nan=1e300, posinf=1e300)

    origin = np.zeros(len(best.se))
    assert -negative(origin) == pytest.approx(best.loglik, rel=1e-7, abs=1e-5)
    rival = optimize.minimize(negative, origin + 0.01, method="L-BFGS-B", options={"maxfun": 30, "eps": 1e-5})
    assert rival.fun >= negative(origin) - 1e-5
    absurd = rng.random((5, 2)) if kind == "BinomialMixture" else 10 ** rng.uniform(-8, 8, (5, len(origin)))
    again = mlelab.fit_many(model, absurd)
    assert again.converged.all()
    found = np.sort(again.estimate)[:, ::-1] if kind == "BinomialMixture" else again.estimate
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
    overlap = y.any() and not y.all() and x[y].min() < x[~y].max() and x[~y].min() < x[y].max()
    model = models.Logistic(np.column_stack([np.ones(8), x * 10.0 ** rng.integers(-9, 9)]), y)
    if overlap:
        assert fit(model).converged
    else:
        with pytest.raises(DataError):
            fit(model)

"""`check_derivatives`."""

import pytest

from cases import KINDS, tame
from mlelab import check_derivatives, fit


@pytest.mark.parametrize("kind", KINDS)
def test_right_derivatives_pass_and_wrong_ones_fail(kind):
    model, _ = tame(kind)
    theta = 0.8 * fit(model).estimate
    assert max(check_derivatives(model, theta).values()) < 1e-5
    errors = check_derivatives(model, theta, score=lambda t: 1.01 * model.score(t))
    assert errors["score"] > 1e-3 > errors["information"]

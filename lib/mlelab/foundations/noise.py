"""Measure the rounding noise in a function's values.

Over a short stretch, a smooth function is a polynomial to many digits. Whatever the
best polynomial leaves over is therefore noise. The idea is that of Moré and Wild,
"Estimating computational noise" (SIAM J. Sci. Comput., 2011).
"""

import numpy as np

from mlelab.foundations.arrays import Array


class NoiseGauge:
    """Estimates noise from values at fixed positions along a line.

    The positions should be unevenly spaced, since rounding errors at even intervals
    can fall into a pattern that looks smooth.

    >>> positions = np.array([-2, -1.3, -1, 0, 0.4, 1, 1.7, 2])
    >>> gauge = NoiseGauge(positions, degree=2)
    >>> gauge(positions**2) < 1e-12 < gauge(np.round(positions**2))
    True
    """

    def __init__(self, positions: Array, degree: int) -> None:
        powers = np.vander(positions, degree + 1)
        basis = np.linalg.qr(powers, mode="complete").Q
        self._beyond_polynomials = basis[:, degree + 1 :]

    def __call__(self, values: Array) -> float:
        """The standard deviation of the noise; infinity if a value is not finite."""
        leftover = values @ self._beyond_polynomials
        noise = np.sqrt(np.mean(leftover**2))
        return float(noise) if np.isfinite(noise) else np.inf

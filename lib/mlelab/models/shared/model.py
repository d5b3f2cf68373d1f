"""What every likelihood has in common."""

from abc import ABC, abstractmethod
from collections.abc import Mapping
from functools import cached_property
from typing import Self

import numpy as np
from numpy.typing import ArrayLike

from mlelab.foundations.arrays import Array, Derivatives, Index
from mlelab.models.shared.coordinates import Coordinates, unbounded
from mlelab.models.shared.links import Bound, Links, links_for
from mlelab.models.shared.observations import Observations
from mlelab.models.shared.parameter_arguments import read_fixed_values
from mlelab.models.shared.row_scores import find_row_scores


class Model(Observations, ABC):
    """A log-likelihood bound to its data. Subclass it to supply exact derivatives.

    A subclass sets `names` and `n`, and writes `evaluate` and `start`. For the
    bootstrap it also lists its per-row attributes in `columns`, and sums over rows
    with `self.total`. The rest is optional.

    Attributes
    ----------
    names : tuple of str
        The parameters.
    n : int
        The number of observations.
    bounds : tuple
        "real", "positive" or "probability" for each parameter. If empty, all are real.
    unimodal : bool
        Set it to False if the likelihood may have several peaks.
    coefficients : tuple of int
        The positions of the parameters that it makes sense to test against 0.

    Examples
    --------
    >>> import numpy as np
    >>> from mlelab import fit, models
    >>> class Poisson(models.Model):
    ...     names = ("rate",)
    ...     bounds = ("positive",)
    ...
    ...     def __init__(self, counts):
    ...         self.n = len(counts)
    ...         self.events = sum(counts)
    ...
    ...     def evaluate(self, theta, order):
    ...         loglik = self.events * np.log(theta) - self.n * theta
    ...         score = self.events / theta - self.n
    ...         information = self.events / theta**2
    ...         return loglik[..., 0], score, information[..., None]
    ...
    ...     def start(self):
    ...         return np.ones(1)
    >>> fit(Poisson([2, 5, 3, 4])).estimate.round(6)
    array([3.5])
    """

    names: tuple[str, ...]
    bounds: tuple[Bound, ...] = ()
    unimodal: bool = True
    coefficients: tuple[int, ...] = ()
    costly = False
    """Whether each evaluation reads every row, so a large fit should try a sample."""

    @abstractmethod
    def evaluate(self, theta: Array, order: int) -> Derivatives:
        """The log-likelihood, the score and the observed information.

        `theta` is a stack with the parameters along its last axis. The score may be
        left out if `order` is 0, and the information unless it is 2.
        """

    @abstractmethod
    def start(self) -> Array:
        """A first guess made from the data."""

    def loglik(self, theta: ArrayLike) -> Array:
        """The log-likelihood, constants included; minus infinity out of range."""
        return self._derivative(theta, 0)

    def score(self, theta: ArrayLike) -> Array:
        """The gradient of the log-likelihood."""
        return self._derivative(theta, 1)

    def information(self, theta: ArrayLike) -> Array:
        """The observed information: minus the Hessian of the log-likelihood."""
        return self._derivative(theta, 2)

    def _derivative(self, theta: ArrayLike, order: int) -> Array:
        """One of `evaluate`'s results, for a vector or a stack of any shape."""
        stack = np.atleast_1d(np.asarray(theta, dtype=float))
        *shape, size = stack.shape
        if size != len(self.names):
            names = ", ".join(self.names)
            raise ValueError(f"expected a value for each of {names}; got {size}")
        flat = stack.reshape(-1, size)
        parts = []
        with np.errstate(all="ignore"):
            for runs in self.batches(len(flat)):
                parts.append(self.select(runs).evaluate(flat[runs], order)[order])
        values: Array = np.concatenate(parts).reshape(shape + [size] * order)[()]
        return values

    def fix(self, values: Mapping[str, float]) -> "Model":
        """Hold some parameters at given values.

        Parameters
        ----------
        values : dict
            The value of each parameter to hold, by name. It may be on a bound.

        Returns
        -------
        Model
            A model of the other parameters, for `fit` and all inference. It has no EM
            step. Its log-likelihood is this model's, so the two can be compared in a
            likelihood-ratio test.

        Raises
        ------
        ValueError
            If a name is unknown, a value is out of range, or no parameter is left.

        Examples
        --------
        >>> from mlelab import fit, models
        >>> weibull = models.Weibull([2, 5, 9, 12, 12, 7], [1, 1, 1, 0, 0, 1])
        >>> result = fit(weibull.fix({"shape": 2}))
        >>> result.names, result.estimate.round(4), result.se.round(4)
        (('scale',), array([10.5712]), array([2.6428]))
        """
        held = read_fixed_values(values, self.names, self.parameter_links)
        return self.fix_positions(held) if held else self

    def fix_positions(self, held: Mapping[int, float]) -> "Model":
        """`fix`, for parameters given by position, with nothing checked."""
        from mlelab.models.shared.fixed import Fixed  # which is itself a Model

        return Fixed(self, held)

    @property
    def labels(self) -> tuple[str, ...]:
        """The parameters as an axis should name them."""
        return self.names

    @property
    def parameter_links(self) -> Links:
        """Each parameter's range, and the map from it onto the real line."""
        return links_for(tuple(self.bounds) or ("real",) * len(self.names))

    def working_coordinates(self) -> Coordinates:
        """The coordinates in which the default method works."""
        size = len(self.names)
        return Coordinates(self, unbounded, np.zeros(size), np.eye(size))

    def chart(self) -> Coordinates:
        """Another name for `working_coordinates`."""
        return self.working_coordinates()

    @cached_property
    def _shared_coordinates(self) -> Coordinates:
        """`working_coordinates`, kept for the many models that a profile fixes."""
        return self.working_coordinates()

    def check(self) -> None:
        """Before a fit, raise `DataError` if a quick look shows that no MLE exists."""

    def diagnose(self) -> None:
        """After a failed fit, raise `DataError` if a thorough search finds no MLE."""

    def require_mle(self) -> None:
        """`diagnose`, but only once: a study of failing starts would repeat it."""
        if not self._diagnosed:
            self.diagnose()
            self._diagnosed = True

    @cached_property
    def _diagnosed(self) -> bool:  # cached, so that a copy with other data forgets it
        return False

    @property
    def well_behaved(self) -> bool:
        """Whether the model has one peak at most, and can itself tell if it has none.

        Any other model's fits are examined for ridges, bounds and rounding noise.
        """
        kind = type(self)
        can_tell = kind.check is not Model.check or kind.diagnose is not Model.diagnose
        return self.unimodal and can_tell

    def expected_information(self, theta: Array) -> Array:
        """The mean of the observed information over data drawn at `theta`."""
        self._lacks("expected information")

    def em_step(self, theta: Array) -> Array:
        """One E-step and one M-step."""
        self._lacks("EM step")

    def complete_information(self, theta: Array) -> Array:
        """The information of the complete data, averaged over what is missing."""
        self._lacks("complete-data information")

    def missing_information(self, theta: Array) -> Array:
        """The covariance of the complete-data score, given what was observed."""
        self._lacks("missing information")

    def batch_score(self, theta: Array, rows: Index) -> Array:
        """The mean score of the given rows."""
        self._lacks("mini-batch score")

    def row_scores(self, theta: Array) -> Array:
        """A line for each row: the score of one of its observations, at one theta."""
        return find_row_scores(self, theta)

    def simulate(self, theta: Array, count: int, rng: np.random.Generator) -> Self:
        """A stack of `count` data sets drawn at `theta`, with the same design.

        Data with counts may give a stack with other rows, and with counts of its own.
        """
        if self._weight is not None:
            stack = self._simulate_counts(theta, count, rng)
            if stack is not None:
                return stack
        return self.repeated()._simulate_rows(theta, count, rng)

    def ready_to_simulate(self) -> Self:
        """The model as `simulate` needs it: a user's need not know about counts."""
        return self if type(self).simulate is Model.simulate else self.repeated()

    def _simulate_rows(
        self, theta: Array, count: int, rng: np.random.Generator
    ) -> Self:
        """`simulate`, for data with one observation to a row."""
        self._lacks("simulator")

    def _simulate_counts(
        self, theta: Array, count: int, rng: np.random.Generator
    ) -> Self | None:
        """A way that does not draw each observation, if there is one and it pays."""
        return None

    def __repr__(self) -> str:
        kind = type(self).__name__
        names = ", ".join(self.names)
        return f"{kind} model of {self.n:,} observations, parameters {names}"

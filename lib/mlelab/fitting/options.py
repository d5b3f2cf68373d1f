"""The keywords of `fit` and `fit_many`, checked against one another."""

from dataclasses import dataclass
from typing import Literal, get_args

from numpy.typing import ArrayLike

from mlelab.fitting.end_points import Information
from mlelab.foundations.arguments import Seed, whole_number
from mlelab.solvers.step_functions import Accelerated, StepFunction, name_of
from mlelab.solvers.stopping import Stop

Method = Literal[
    "auto", "newton", "scoring", "gradient", "sgd", "em", "squarem", "bfgs"
]
AnyMethod = Method | StepFunction | Accelerated

_METHODS = get_args(Method)
_FUNCTION = "a function"
_USED_BY = {
    "step": ("newton", "scoring", "gradient", "sgd", _FUNCTION),
    "stop": (*_METHODS[1:], _FUNCTION),
    "batch_size": ("sgd",),
    "decay": ("sgd",),
    "average": ("sgd",),
    "seed": ("sgd",),
}


@dataclass(kw_only=True)
class Options:
    """See `fit` for what each one means."""

    method: AnyMethod = "auto"
    step: ArrayLike | None = None
    stop: Stop | None = None
    max_iterations: int | None = None
    information: Information = "observed"
    batch_size: int | None = None
    decay: float | None = None
    average: bool | None = None
    seed: Seed = None

    def __post_init__(self) -> None:
        kind = self.kind
        for name, methods in _USED_BY.items():
            if getattr(self, name) is not None and kind not in methods:
                raise ValueError(
                    f"method {self.name!r} takes no {name}; "
                    f"that is for {', '.join(methods)}"
                )
        if self.information not in get_args(Information):
            raise ValueError(
                "information must be 'observed', 'expected' or 'sandwich'; "
                f"got {self.information!r}"
            )
        if self.max_iterations is not None:
            self.max_iterations = whole_number(self.max_iterations, "max_iterations", 1)
        if self.batch_size is not None:
            self.batch_size = whole_number(self.batch_size, "batch_size", 1)
        if self.decay is not None and not 0 <= self.decay <= 1:
            raise ValueError(f"decay must be between 0 and 1; got {self.decay}")

    @property
    def kind(self) -> str:
        """One of the methods' names, or "a function"."""
        if isinstance(self.method, Accelerated):
            return "squarem"
        if callable(self.method):
            return _FUNCTION
        if isinstance(self.method, str) and self.method in _METHODS:
            return self.method
        raise ValueError(
            f"unknown method {self.method!r}: choose from {', '.join(_METHODS)}, or "
            "give a function from one parameter vector to the next"
        )

    @property
    def name(self) -> str:
        """What a result calls its method."""
        if isinstance(self.method, str):
            return self.method
        name = name_of(self.method)
        return "auto()" if name == "auto" else name  # "auto" is the default method

"""Keywords as people type them: 1e3 for a thousand, or a generator for a seed."""

from numbers import Real
from typing import Any

import numpy as np

Seed = int | np.random.Generator | np.random.SeedSequence | None
_GENERATORS = (np.random.Generator, np.random.BitGenerator, np.random.RandomState)


def whole_number(value: Any, name: str, least: int) -> int:
    """The keyword `name` as an int, which must be at least `least`."""
    if not isinstance(value, Real) or not float(value).is_integer():
        raise ValueError(f"{name} must be a whole number; got {value!r}")
    if value < least:
        raise ValueError(f"{name} must be at least {least}; got {value}")
    return int(value)  # type: ignore[call-overload, no-any-return]


def generator(seed: Any, kind: Any = np.random.PCG64) -> np.random.Generator:
    """A generator of this kind from a seed. One that is given is used as it is."""
    if isinstance(seed, _GENERATORS):
        return np.random.default_rng(seed)
    if isinstance(seed, Real):
        seed = whole_number(seed, "seed", 0)
    try:
        return np.random.Generator(kind(seed))
    except TypeError:
        raise ValueError(
            f"seed must be a whole number or a NumPy Generator; got {seed!r}"
        ) from None

"""Make the bootstrap's data sets, a stack at a time so that memory stays small."""

from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

from mlelab.foundations.arrays import Array, Index, slices
from mlelab.models.shared.model import Model

_CELLS_IN_A_STACK = 2**20
_CELLS_IN_CACHE = 2**15
_MUCH_TIED = 16  # from this count, one binomial draw is quicker than so many picks
_FEW_ROWS = 2**12  # few enough for 16 random bits to pick one, with little waste
_MANY_PICKS = 2**21  # from here on, making random numbers takes most of the time


def simulated(
    model: Model, theta: Array, resamples: int, rng: np.random.Generator
) -> Iterator[Model]:
    """Stacks of data sets that are drawn from the model at `theta`."""
    model = model.ready_to_simulate()
    rows = model.rows
    if rows != model.n:  # a simulation of counts may have other rows than the data
        rows = model.simulate(theta, 1, np.random.default_rng(0)).rows
    for count in _stack_sizes(resamples, rows):
        yield model.simulate(theta, count, rng)


def resampled(
    model: Model, resamples: int, rng: np.random.Generator
) -> Iterator[Model]:
    """Stacks of resamples, each of which is a new count for every row.

    A much-tied row's count is drawn all at once. The other observations, the
    *singles*, are picked one by one. A stack is good only until the next is made.
    """
    merged = model.merged()
    ties = merged.weight
    tied = (ties >= _MUCH_TIED) | (len(ties) == 1)
    singles = np.repeat(np.flatnonzero(~tied), ties[~tied].astype(int))
    data = merged.take(np.append(singles, np.flatnonzero(tied)))
    shares = np.append(ties[tied], len(singles)) / model.n
    in_bulk = resamples * len(singles) >= _MANY_PICKS

    sizes = _stack_sizes(resamples, data.rows)
    table = np.empty((sizes[0], data.rows))
    for size in sizes:
        drawn = rng.multinomial(model.n, shares, size)
        counts = table[:size]
        for part in slices(size, 1 + _CELLS_IN_CACHE // data.rows):
            picks_each = drawn[part, -1]
            picks = _pick(max(len(singles), 1), picks_each.sum(), rng, in_bulk)
            _tally(picks, picks_each, out=counts[part])
        counts[:, len(singles) :] = drawn[:, :-1]
        yield data.weighted(counts)


def _stack_sizes(resamples: int, rows: int) -> list[int]:
    at_once = max(1, _CELLS_IN_A_STACK // rows)
    return [min(at_once, resamples - done) for done in range(0, resamples, at_once)]


def _pick(
    rows: int, count: int, rng: np.random.Generator, in_bulk: bool
) -> NDArray[np.integer]:
    """`count` whole numbers below `rows`, each equally likely."""
    if rows >= _FEW_ROWS:
        return rng.integers(rows, size=count)
    if not in_bulk:
        return rng.integers(rows, size=count, dtype=np.uint16)
    # Lemire's method (2019), which NumPy applies to one number at a time. The top
    # half of 16 random bits times `rows` is a pick. It is exactly uniform once those
    # with a bottom half below 2^16 mod `rows` are drawn again.
    words = rng.integers(2**64, size=count // 4 + 1, dtype=np.uint64)
    bits = words.view(np.uint16)[:count]
    bottom_halves = bits * np.uint16(rows)
    again = np.flatnonzero(bottom_halves < 2**16 % rows)
    picks = bits.astype(np.uint32)
    picks *= rows
    picks >>= 16
    picks[again] = rng.random(len(again)) * rows
    return picks


def _tally(picks: NDArray[np.integer], picks_each: Index, out: Array) -> None:
    """Count how often each resample, a line of `out`, picked each row."""
    line_starts = np.arange(0, out.size, out.shape[1])
    cells = np.repeat(line_starts, picks_each)
    cells += picks
    out.fill(0)
    np.add.at(out.reshape(-1), cells, 1.0)

"""Make the bootstrap's data sets, a stack at a time so that memory stays small."""

from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

from mlelab.foundations.arrays import Array, Index, slices
from mlelab.models.shared.model import Model

_CELLS_IN_A_STACK = 2**20
_CELLS_IN_CACHE = 2**15
_CELLS_IN_BULK = 2**18  # more at once, since making a sparse matrix has a fixed cost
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
    choices = max(len(singles), 1)
    in_bulk = resamples * choices >= _MANY_PICKS and 1 < choices < _FEW_ROWS
    picker = _BulkPicker(choices, rng) if in_bulk else _Picker(choices, rng)

    sizes = _stack_sizes(resamples, data.rows)
    table = np.empty((sizes[0], max(data.rows, picker.columns)))
    for size in sizes:
        drawn = rng.multinomial(model.n, shares, size)
        picker.count(drawn[:, -1], out=table[:size])
        counts = table[:size, : data.rows]
        counts[:, len(singles) :] = drawn[:, :-1]
        yield data.weighted(counts)


def _stack_sizes(resamples: int, rows: int) -> list[int]:
    at_once = max(1, _CELLS_IN_A_STACK // rows)
    return [min(at_once, resamples - done) for done in range(0, resamples, at_once)]


class _Picker:
    """Picks among so many rows, each equally likely, and counts the picks."""

    def __init__(self, rows: int, rng: np.random.Generator) -> None:
        self.columns = rows
        """How many columns it counts in."""
        self._rng = rng

    def count(self, picks_each: Index, out: Array) -> None:
        """Count how often each resample, a line of `out`, picks each row."""
        rows = self.columns
        kind = np.uint16 if rows < _FEW_ROWS else np.int64
        for part in slices(len(out), 1 + _CELLS_IN_CACHE // out.shape[1]):
            picks = self._rng.integers(rows, size=picks_each[part].sum(), dtype=kind)
            out[part].fill(0)
            _add_picks(picks, picks_each[part], out[part])


class _BulkPicker:
    """A `_Picker` for large jobs, which makes each pick from 16 raw random bits.

    Each row owns an equal share of the values of 16 bits. The few values left over
    are misses, which are counted in columns after the rows' and then picked again.
    So every row is exactly as likely as any other.
    """

    def __init__(self, rows: int, rng: np.random.Generator) -> None:
        self._rows = rows
        self._share = 2**16 // rows
        self.columns = (2**16 - 1) // self._share + 1
        self._rng = rng
        # This one gives 64 raw bits at a time, and the user's may give only 32.
        self._source = np.random.SFC64(rng.integers(2**63, size=4))

    def count(self, picks_each: Index, out: Array) -> None:
        """Count how often each resample, a line of `out`, picks each row."""
        from scipy.sparse import csr_array  # slow to import

        parts = list(slices(len(out), 1 + _CELLS_IN_BULK // out.shape[1]))
        # Short integers keep the counting within the processor's cache.
        most = max(picks_each[part].sum() for part in parts)
        ones = np.ones(most, dtype=np.uint16)
        misses = np.empty(len(out), dtype=np.intp)
        for part in parts:
            lines = out[part]
            ends = np.zeros(len(lines) + 1, dtype=np.int32)
            picks_each[part].cumsum(out=ends[1:])
            picks = self._pick(int(ends[-1]))
            # A sparse matrix adds up repeated entries faster than NumPy counts them.
            entries = (ones[: len(picks)], picks, ends)
            tally = csr_array(entries, shape=lines.shape).toarray()
            misses[part] = tally[:, self._rows : self.columns].sum(axis=1)
            lines[:] = tally
        _add_picks(self._rng.integers(self._rows, size=misses.sum()), misses, out)

    def _pick(self, count: int) -> NDArray[np.int32]:
        """So many column numbers, the misses among them."""
        words = self._source.random_raw(count // 4 + 1)
        picks = words.view(np.uint16)[:count]
        picks //= self._share
        return picks.astype(np.int32)


def _add_picks(picks: NDArray[np.integer], picks_each: Index, out: Array) -> None:
    """Add 1 for each pick. Each line of `out` takes the next `picks_each` of them."""
    line_starts = np.arange(0, out.size, out.shape[1])
    cells = line_starts.repeat(picks_each)
    cells += picks
    np.add.at(out.reshape(-1), cells, 1.0)

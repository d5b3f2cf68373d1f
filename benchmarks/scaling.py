"""How the time and the memory of a fit, and of a bootstrap, grow with the rows."""

import tracemalloc
from functools import partial

import mlelab
from mlelab import models
from simulated import censored, logistic_data
from timing import header, interleaved, row

FAMILIES = {
    "Logistic, 20 columns": (models.Logistic, logistic_data),
    "Gamma, one cut-off": (models.Gamma, partial(censored, "gamma", own_limits=False)),
    "Gamma, own limits": (models.Gamma, partial(censored, "gamma", own_limits=True)),
    "Weibull": (models.Weibull, partial(censored, "weibull", own_limits=True)),
}


def peak_memory(run):
    """The most memory that a call holds at once, as text."""
    tracemalloc.start()
    run()
    _, peak = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    return megabytes(peak)


def megabytes(size):
    return f"{size / 1e6:,.0f} MB"


def fit_to(family, columns):
    return mlelab.fit(family(*columns))


def scaling(repeats):
    """Print a table for fits, and one for the bootstrap."""
    sizes = ["Extra memory at 1e7", "Size of the data"]
    header("Model", "1e6 rows", "1e7 rows", "Growth", *sizes)
    for name, (family, simulate) in FAMILIES.items():
        many_rows = simulate(10**7)
        runs = {
            "small": partial(fit_to, family, simulate(10**6)),
            "large": partial(fit_to, family, many_rows),
        }
        small, large = interleaved(runs, repeats).values()
        times = [f"{small:.3g} s", f"{large:.3g} s", f"{large / small:.1f}x"]
        size = sum(column.nbytes for column in many_rows)
        row(name, *times, peak_memory(runs["large"]), megabytes(size))

    subject = "Bootstrap of exponential lifetimes"
    header(subject, "Peak memory", "A full table of resamples")
    for rows, resamples in (1000, 2000), (1000, 20_000), (10**5, 200), (10**5, 2000):
        model = models.Exponential(*censored("weibull", rows, own_limits=True))
        peak = peak_memory(partial(mlelab.bootstrap, model, resamples))
        full_table = megabytes(8 * rows * resamples)
        row(f"{rows:,} rows, {resamples:,} resamples", peak, full_table)

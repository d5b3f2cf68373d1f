"""Weibull regression on a million rows by ten columns, beside lifelines."""

import sys
from statistics import median
from time import perf_counter

import numpy as np
import pandas as pd

import mlelab
from mlelab import models
from simulated import weibull_regression_data

TARGET = 10  # times as fast


def fit_with_lifelines(X, time, event):
    """lifelines' estimate in the order of ours, and the seconds that it took."""
    from lifelines import WeibullAFTFitter  # only this part of the benchmarks needs it

    names = [f"x{j}" for j in range(1, X.shape[1])]
    table = pd.DataFrame(X[:, 1:], columns=names).assign(time=time, event=event)
    began = perf_counter()
    found = WeibullAFTFitter().fit(table, "time", "event").params_
    seconds = perf_counter() - began
    coefficients = found["lambda_"][["Intercept", *names]]
    return np.append(coefficients, np.exp(found["rho_"]["Intercept"])), seconds


def weibull_regression(repeats):
    """Print the comparison. lifelines is so slow that it runs only once."""
    data = weibull_regression_data(1_000_000)
    times = []
    for _ in range(repeats):
        began = perf_counter()
        result = mlelab.fit(models.WeibullRegression(*data))
        times.append(perf_counter() - began)
    ours = median(times)
    estimate, theirs = fit_with_lifelines(*data)
    gap = np.abs((estimate - result.estimate) / result.se).max()
    if not (result.converged and gap < 0.05):
        sys.exit(f"lifelines is {gap:.2g} standard errors away: times cannot compare")
    ratio = theirs / ours
    target = f"{TARGET}x" if ratio >= TARGET else f"{TARGET}x, missed"
    print("\n| Case | mlelab | lifelines | Ratio | Target |")
    print("| --- | --- | --- | --- | --- |")
    cells = f"{ours:.3g} s | {theirs:.3g} s | {ratio:.1f}x | {target}"
    print(f"| Weibull regression, 1e6 x 10 | {cells} |", flush=True)

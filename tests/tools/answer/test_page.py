"""The page that an analyst hands on."""

from dataclasses import replace
from itertools import pairwise

import numpy as np
import pytest
import statsmodels.api as sm
from matplotlib.backends.backend_agg import FigureCanvasAgg

from mlelab.tools.answer import pictures, write
from mlelab.tools.answer.description import describe
from mlelab.tools.answer.model_choice import build_model
from mlelab.tools.common.outputs import MIME
from mlelab.tools.data.forms import FORMS
from mlelab.tools.present.loading import written_out
from mlelab.tools.present.page import Page
from simulated_fits import RIGHT, X, case, inspected_often, weibull_times


def written(dataset, model):
    """The page's text, and its tables and figures by their ids."""
    outputs = []
    write(Page("1", emit=outputs.append), dataset, model)
    contents = [output.get(MIME, {}) for output in outputs]
    items = {content["id"]: content for content in contents if "id" in content}
    return " ".join(output.get("text/markdown", "") for output in outputs), items


def test_odds_ratios_and_aic_match_statsmodels():
    dataset, model = RIGHT["logistic"](np.random.default_rng(0))
    theirs = sm.Logit(dataset.y, dataset.X).fit(disp=0)
    text, items = written(dataset, model)
    assert f"{theirs.llf:.2f}".replace("-", "−") in text
    assert f"AIC is {theirs.aic:.2f}" in text
    ratio = np.exp(theirs.params.x)
    low, high = np.exp(theirs.conf_int().loc["x"])
    ratios = [row[-1] for row in items["answer-estimates"]["rows"]]
    assert ratios == ["–", f"{ratio:#.3g} ({low:#.3g} to {high:#.3g})"]
    assert "Warning" not in text


def test_a_shape_has_no_time_ratio():
    _, items = written(*RIGHT["weibull times"](np.random.default_rng(0)))
    intercept, slope, shape = items["answer-estimates"]["values"]
    assert intercept[-1] is shape[-1] is None
    assert float(slope[-1].split()[0]) == pytest.approx(np.exp(slope[1]), abs=0.01)


@pytest.mark.parametrize(
    "name",
    ["weibull", "times", "weibull times", "floor", "normal", "coins", "logistic"],
)
def test_counts_give_the_page_of_the_repeated_rows(name):
    dataset, model = RIGHT[name](np.random.default_rng(1))
    form = FORMS[describe(dataset, model).name]
    short = replace(dataset, counts=np.resize([1.0, 3, 2], 200))
    long = written_out(short)
    counted, _ = written(short, build_model(short, form))
    repeated, _ = written(long, build_model(long, form))
    assert counted.replace(", counting each outcome on its own", "") == repeated


@pytest.mark.parametrize("name", ["weibull", "weibull-regression"])
def test_intervals_are_plotted_unless_units_also_enter_late(name):
    lives = 0.25 + weibull_times(np.random.default_rng(0))
    x = X if name == "weibull-regression" else None
    _, items = written(*inspected_often(name, lives, x))
    assert "Turnbull" in items["answer-fit"]["caption"]
    text, items = written(*inspected_often(name, lives, x, entry=np.full(200, 0.1)))
    assert "answer-fit" not in items
    assert "not plotted" in text


@pytest.mark.parametrize("name", ["weibull", "weibull-regression", "normal"])
@pytest.mark.parametrize("unit", [1e-4, 1e5])
@pytest.mark.parametrize("slope", [0.01, 0.4, 0.9, 4])
def test_tick_labels_stay_apart(name, unit, slope):
    times = unit * np.exp(slope * X) * np.random.default_rng(0).weibull(20, 200)
    x = X if name == "weibull-regression" else None
    figure, _ = pictures.draw(describe(*case(name, times, x)))
    FigureCanvasAgg(figure).draw()
    for panel in figure.axes:
        for axis in panel.xaxis, panel.yaxis:
            low, high = axis.get_view_interval()
            ticks = zip(axis.get_majorticklocs(), axis.get_majorticklabels())
            labels = [label for place, label in ticks if low <= place <= high]
            boxes = [label.get_window_extent().padded(1) for label in labels]
            assert len(boxes) >= 2
            assert not any(left.overlaps(right) for left, right in pairwise(boxes))

import pytest

from mlelab.tools.data.dataset import load
from own_tables import run_fit, save


@pytest.fixture
def read(tmp_path):
    """Load a table as a chapter does that declares every parameter for its data."""

    def saved_and_loaded(example, table, **settings):
        declared = dict.fromkeys(["counts", "trials", "floor", "cutoff"])
        return load(example, declared | {"data": save(table, tmp_path)} | settings)

    return saved_and_loaded


@pytest.fixture
def command(tmp_path):
    """Run `mlelab fit` on a table."""

    def saved_and_fitted(model, table, **settings):
        return run_fit(model, save(table, tmp_path), **settings)

    return saved_and_fitted

"""`mlelab fit`: fit a model to a table, and print the answer. No kernel is started."""

import gc
import re
from collections.abc import Mapping
from importlib import import_module
from pathlib import Path
from typing import TYPE_CHECKING

from mlelab.foundations.errors import DataError
from mlelab.tools.commands.fit_settings import request_for
from mlelab.tools.common.errors import UserError
from mlelab.tools.common.imports import load_nbformat
from mlelab.tools.data.request import Request

if TYPE_CHECKING:
    from mlelab.tools.answer.description import Description
    from mlelab.tools.data.dataset import Dataset


def fit_table(
    model: str, path: str, typed: Mapping[str, str], out: Path | None, pdf: bool
) -> None:
    """Print the fit. With `out`, also write it there as a page to hand on.

    `typed` holds each --set as it was typed.
    """
    try:
        request = request_for(model, path, typed)
        _load_the_libraries()
        description = print_fit(request)
    except DataError as error:
        raise UserError(printable(str(error))) from None
    if out is not None:
        _write_page(description, out, pdf)


def _load_the_libraries() -> None:
    """Import pandas and SciPy, which is most of the command's time on a small table.

    Their many objects last until the end, so collecting garbage among them is wasted.
    """
    gc.disable()
    try:
        import_module("mlelab.tools.answer")
        gc.freeze()
    finally:
        gc.enable()


def print_fit(request: Request, prefix: str = "") -> "Description":
    """Read the table, fit the model, and print an account of each."""
    # These load pandas and SciPy, which a build with nothing to do never needs.
    from mlelab.tools.answer import console
    from mlelab.tools.answer.description import describe
    from mlelab.tools.answer.model_choice import build_model

    dataset = print_reading(request, prefix)
    model = build_model(dataset, request.form, request.get("sigma"))
    description = describe(dataset, model)
    print(f"\n{printable(console.what_was_fitted(description))}", flush=True)
    return description


def print_reading(request: Request, prefix: str) -> "Dataset":
    """Read the table, and say how: that often explains why a fit is then refused."""
    from mlelab.tools.answer import console
    from mlelab.tools.data.dataset import read

    dataset = read(request)
    print(printable(prefix + console.what_was_read(dataset)), flush=True)
    return dataset


def printable(text: str) -> str:
    """Without control characters, so that a column's name cannot steer the terminal."""
    return re.sub(r"[\x00-\x09\x0b-\x1f\x7f-\x9f]", "?", text)


def _write_page(description: "Description", out: Path, pdf: bool) -> None:
    load_nbformat()
    from mlelab.tools.report.standalone import fit_page  # slow to import
    from mlelab.tools.running.output import Output

    files = fit_page(description, pdf)
    with Output(out) as output:
        output.publish("fit", files)
    pages = [str(out / name) for name in ("index.html", "report.pdf") if name in files]
    print(f"\nWrote {' and '.join(pages)}, with the tables in {out / 'tables'}")

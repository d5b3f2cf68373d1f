"""Read and fit a user's data before any kernel starts, as `mlelab fit` would."""

import re
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import Any

from mlelab.foundations.errors import DataError
from mlelab.tools.commands.fit import print_fit, print_reading, printable
from mlelab.tools.commands.fit_settings import SETTINGS, refuse_setting, value_of
from mlelab.tools.common.errors import UserError
from mlelab.tools.data.examples import EXAMPLES, chapter_request
from mlelab.tools.data.forms import BEYOND_THE_CHAPTERS
from mlelab.tools.data.request import Request, is_none
from mlelab.tools.project.catalogue import Notebook
from mlelab.tools.project.declared import declared
from mlelab.tools.project.settings import Job, Typed


def take_fit_settings(
    notebooks: list[Notebook], overrides: dict[str, Any]
) -> dict[str, Any]:
    """Take out of `overrides` the settings that `mlelab fit` has and the chapters lack.

    Returns each such setting, as "none" or as None if it was not given. Any other value
    is refused, with the command that can take it.
    """
    taken: dict[str, Any] = dict.fromkeys(BEYOND_THE_CHAPTERS)
    examples = [each.example for each in notebooks if each.example in EXAMPLES]
    lifetimes = [each for each in examples if EXAMPLES[each].form.kind == "time"]
    for name in BEYOND_THE_CHAPTERS:
        if name not in overrides or not examples:
            continue
        if any(name in declared(notebook) for notebook in notebooks):
            continue
        if not (is_none(overrides[name]) or overrides[name] is None):
            _refuse(name, (lifetimes or examples)[0], overrides)
        taken[name] = overrides.pop(name)
    return taken


def _refuse(name: str, example: str, overrides: Mapping[str, Any]) -> None:
    settings = {}
    try:
        for other, value in overrides.items():
            if other in SETTINGS and value is not None:
                typed = isinstance(value, Typed) or other == name
                settings[other] = value_of(other, str(value)) if typed else value
        path = str(overrides.get("data") or "FILE")
        request = Request(EXAMPLES[example].form, path, settings)
        refuse_setting("a chapter", name, request)
    except DataError as error:
        raise UserError(printable(str(error))) from None


def check_data(job: Job, fit_settings: Mapping[str, Any] | None = None) -> None:
    """Print the fit to a job's own data, or stop at a bad cell, a question or no MLE.

    `fit_settings` comes from `take_fit_settings`. Without it the user has no way to
    answer a question about those settings, so they are only doubted.
    """
    example = job.notebook.example
    if not (example and job.own_data):
        return
    prefix = f"{job.name}: "
    try:
        request = _request(job, example, fit_settings or {})
        # An edited notebook may fit some other model to the same data.
        model = request.form.model
        fits_it = rf"lesson\.load\(|\bmodels\.{model}\b|\b{model}\("
        if re.search(fits_it, job.notebook.code()):
            print_fit(request, prefix)
        else:
            print_reading(request, prefix)
        print()
    except DataError as error:
        raise UserError(printable(f"{prefix}{error}")) from None


def _request(job: Job, example: str, fit_settings: Mapping[str, Any]) -> Request:
    """What `mlelab fit` would be asked, to do what this job's first page does."""
    parameters = dict.fromkeys(declared(job.notebook)) | job.parameters
    request = chapter_request(example, parameters)
    settings = dict(request.settings)
    only_none = []
    if request.form.kind == "time":
        settings |= fit_settings
        only_none = list(fit_settings)
    if "sigma" in request.form.settings:
        settings["sigma"] = _chosen_sigma(job)
    path = Path(request.path)
    with suppress(ValueError):  # a suggested command is easier to read if this works
        path = path.relative_to(Path.cwd())
    return replace(request, path=str(path), settings=settings, only_none=only_none)


def _chosen_sigma(job: Job) -> Any:
    """The user's sigma. The notebook's own was meant for the bundled data."""
    sigma = job.parameters.get("sigma")
    if sigma is None or "sigma" in job.parameters.get("given", ()):
        return sigma
    return None if sigma == declared(job.notebook)["sigma"].default else sigma

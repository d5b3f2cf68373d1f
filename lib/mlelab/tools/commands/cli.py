"""The `mlelab` command.

Each subcommand imports what it needs when it runs, so that none waits for another's.
"""

import argparse
import io
import os
import re
import signal
import sys
from functools import partial
from pathlib import Path
from typing import Any

from mlelab.tools.common.errors import UserError
from mlelab.tools.common.locations import locate
from mlelab.tools.data.forms import FORMS

_EXAMPLES = """\
examples:
  mlelab fit weibull lifetimes.csv        estimates for your own table, at once
  mlelab report                           the whole report, in build/report
  mlelab report 05 --data lifetimes.csv   chapter 5 on your own table
  mlelab init mine                        a copy of the notebooks and params, to edit
  mlelab init class --student             the same, without the solutions
  mlelab sweep params/sweeps/newton.yaml  one run for each point of a grid"""

_FIT_HELP = """\
models, and the columns that each takes:
  logistic                     a two-valued response, and predictors
  exponential, gamma, weibull  time, and event (1 failed, 0 censored)
  exponential-regression       time, event and predictors
  weibull-regression           the same, for a failure rate that changes with age
  censored-regression          a response, event and predictors, with normal errors
  normal                       one column of numbers
  binomial-mixture             successes and trials, from one of two probabilities

settings, each with --set. If a column's role is not clear, the command asks.
  response=COLUMN     what is to be explained; for a time, also "END - START"
  "predictors=[A,B]"  by default, every other column; intercept=false adds none
  event=COLUMN        which rows are observed, or none; level=VALUE says how it is coded
  counts=COLUMN       how many observations each row stands for
  trials=COLUMN       out of how many each count of successes or of failed units is
  upper=COLUMN        Weibull: the failure lies between the time and this
  entry=COLUMN        Weibull: the age at which the unit came under observation
  repair=KIND         renewal or minimal, if a unit has a row for each of its failures
  units=N, cutoff=T   the table lists the failures among N units, in a test ended at T
  floor=VALUE         censored-regression: values up to this are censored from below
  sigma=VALUE         censored-regression: the errors' standard deviation, if known
  "reading={...}"     decimal, encoding, sheet or missing, if the file is ambiguous

examples:
  mlelab fit logistic admissions.csv --set response=admit --set "predictors=[gre,gpa]"
  mlelab fit weibull checks.csv --set trials=inspected --set event=failed --out page"""

_REPORT_HELP = """\
chapters, and the model of `mlelab fit` whose table and settings each takes:
  01-04  logistic                 08 10  normal
  05     gamma                    11     censored-regression
  06     exponential              12     weibull
  07     exponential-regression   13     binomial-mixture

examples:
  mlelab report
  mlelab report 01 --data admissions.csv --set response=admit
  mlelab report 11 --data spending.csv --set floor=0"""


def _positive(text: str) -> int:
    if not text.isdecimal() or int(text) < 1:
        raise argparse.ArgumentTypeError(f"{text!r} is not a whole number of 1 or more")
    return int(text)


def _cores() -> int:
    if hasattr(os, "sched_getaffinity"):  # those that this process may use
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


def _parser() -> argparse.ArgumentParser:
    as_written = argparse.RawDescriptionHelpFormatter
    parser = argparse.ArgumentParser(
        prog="mlelab",
        description="Maximum-likelihood estimates, and a report on computing them.",
        epilog=_EXAMPLES,
        formatter_class=as_written,
    )
    commands = parser.add_subparsers(dest="command", required=True)

    def command(name: str, purpose: str, epilog: str = "") -> argparse.ArgumentParser:
        return commands.add_parser(
            name,
            help=purpose,
            description=purpose,
            epilog=epilog,
            formatter_class=as_written,
        )

    _declare_fit(command("fit", "fit a model to your table", _FIT_HELP))
    _declare_report(command("report", "run the chapters, and set them", _REPORT_HELP))
    _declare_sweep(command("sweep", "run one notebook at each point of a grid"))
    _declare_init(command("init", "copy the notebooks and params out, to edit"))
    return parser


def _declare_fit(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("model", metavar="MODEL", choices=FORMS, help="one of those below")
    add("file", metavar="FILE", help="your table, as text or .xlsx")
    add("--out", metavar="DIR", type=Path, help="also write a page to hand on")
    _declare_shared(parser)
    parser.set_defaults(run=_fit)


def _declare_report(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add(
        "chapters", nargs="*", metavar="CHAPTER", help="numbers or names (default: all)"
    )
    add("--data", metavar="FILE", help="your own table, as text or .xlsx")
    add("--params", metavar="FILE", type=Path, help="a YAML file of parameter values")
    add("--no-grids", action="store_true", help="leave out each chapter's grid of runs")
    _declare_shared(parser)
    _declare_running(parser, usual_folder="build/report")
    parser.set_defaults(run=_report)


def _declare_sweep(parser: argparse.ArgumentParser) -> None:
    contents = "names a `notebook`, and lists values under `grid`"
    parser.add_argument("grid", metavar="GRID.yaml", type=Path, help=contents)
    _declare_running(parser, usual_folder="build/sweeps/NAME")
    parser.set_defaults(run=_sweep)


def _declare_init(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("folder", metavar="DIR", type=Path, help="commands run there use the copy")
    add("--student", action="store_true", help="leave out the exercises' solutions")
    parser.set_defaults(run=_init)


def _declare_shared(parser: argparse.ArgumentParser) -> None:
    """The options that `fit` and `report` share."""
    add = parser.add_argument
    repeatable = "one setting; may be repeated"
    add("--set", metavar="KEY=VALUE", action="append", default=[], help=repeatable)
    add("--no-pdf", action="store_true", help="write the HTML only")


def _declare_running(parser: argparse.ArgumentParser, usual_folder: str) -> None:
    """The options of the commands that run notebooks."""
    add = parser.add_argument
    where = f"where to write (default: {usual_folder})"
    add("--out", metavar="DIR", type=Path, help=where)
    at_once = "notebooks at once (default: one a core)"
    add("--jobs", metavar="N", type=_positive, default=_cores(), help=at_once)
    limit = "for one cell (default: 900)"
    add("--timeout", metavar="SECONDS", type=_positive, default=900, help=limit)
    add("--force", action="store_true", help="run everything again, changed or not")


def _typed_settings(arguments: argparse.Namespace) -> dict[str, str]:
    """Each --set, by its key. The last of two with one key stands."""
    typed = {}
    for setting in arguments.set:
        name, equals, value = setting.partition("=")
        if not equals:
            raise UserError(f"--set needs KEY=VALUE; got {setting!r}")
        typed[name.strip()] = value
    return typed


def _fit(arguments: argparse.Namespace) -> None:
    from mlelab.tools.commands.fit import fit_table

    typed = _typed_settings(arguments)
    pdf = not arguments.no_pdf
    fit_table(arguments.model, arguments.file, typed, arguments.out, pdf)


def _overrides(arguments: argparse.Namespace) -> dict[str, Any]:
    """The values from --params, then --set, then --data."""
    from mlelab.tools.project.settings import Typed, locate_data, read_mapping

    overrides = {}
    if arguments.params:
        overrides = locate_data(read_mapping(arguments.params), arguments.params.parent)
    for name, value in _typed_settings(arguments).items():
        overrides[name] = Typed(value)
    if arguments.data is not None:
        overrides["data"] = arguments.data
    return overrides


def _report(arguments: argparse.Namespace) -> None:
    from mlelab.tools.commands.build import build
    from mlelab.tools.commands.preflight import check_data, take_fit_settings
    from mlelab.tools.project.catalogue import find

    overrides = _overrides(arguments)
    if overrides.get("data") and not arguments.chapters:
        raise UserError(
            "say which chapter the data are for, as in: mlelab report 05 --data FILE "
            "(see mlelab report --help)"
        )
    notebooks = find(locate(), arguments.chapters)
    fit_settings = take_fit_settings(notebooks, overrides)
    build(
        notebooks,
        overrides,
        arguments.out or Path("build/report"),
        workers=arguments.jobs,
        timeout=arguments.timeout,
        force=arguments.force,
        pdf=not arguments.no_pdf,
        grids=not arguments.no_grids,
        check=partial(check_data, fit_settings=fit_settings),
    )


def _sweep(arguments: argparse.Namespace) -> None:
    from mlelab.tools.commands.sweep import sweep

    sweep(
        arguments.grid,
        locate(),
        arguments.out or Path("build/sweeps", arguments.grid.stem),
        workers=arguments.jobs,
        timeout=arguments.timeout,
        force=arguments.force,
    )


def _init(arguments: argparse.Namespace) -> None:
    from mlelab.tools.commands.init import init

    init(arguments.folder, student=arguments.student)


def main(argv: list[str] | None = None) -> int:
    """Run the command, and return its exit status."""
    for stream in sys.stdout, sys.stderr:
        # A Windows code page lacks most letters that a path or a name may have.
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")
    arguments = _parser().parse_args(argv)
    # Take a request to end as Ctrl-C, so that kernels are stopped then too.
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    try:
        arguments.run(arguments)
    except (UserError, OSError) as error:
        # One line, apart from the indented answers to a question.
        message = re.sub(r"\n(?!  \S)", " ", str(error).strip())
        print(f"mlelab: {message}", file=sys.stderr)
        return 1
    except KeyboardInterrupt:
        message = "mlelab: stopped."
        if arguments.command in ("report", "sweep"):
            message += " Finished notebooks are kept, and the same command goes on"
            message += " from them."
        print(message, file=sys.stderr)
        return 130
    return 0

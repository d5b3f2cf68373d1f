"""The `mlelab` command."""

import argparse
import io
import os
import re
import signal
import sys
from pathlib import Path
from typing import Any

from mlelab.tools.commands.build import build
from mlelab.tools.commands.init import init
from mlelab.tools.commands.sweep import sweep
from mlelab.tools.common.errors import UserError
from mlelab.tools.common.locations import locate
from mlelab.tools.project.catalogue import find
from mlelab.tools.project.settings import Typed, locate_data, read_mapping

_EXAMPLES = """examples:
  mlelab report                           the whole report, in build/report
  mlelab report 05 --data lifetimes.csv   chapter 5 on your own data
  mlelab report 01 --data admissions.csv --set response=admit --set "predictors=[gre,gpa]"
  mlelab init mine                        a copy of the notebooks and params, to edit
  mlelab init class --student             the same, without the solutions
  mlelab sweep params/sweeps/newton.yaml  one run for each point of a grid (in that copy)

chapters, and the data that each takes:
  01-04  logistic regression: a two-valued response and predictors
  05 06 12  gamma, exponential, Weibull lifetimes: time, and event (1 failed, 0 censored)
  07  exponential regression: time, predictors, and event if any row is censored
  08 10  normal sample: one column        09  one dimension: no data
  11  censored regression: response, event, predictors        13  two coins: heads, tosses

ways to describe your data, each with --set:
  counts=COLUMN  how many observations each row stands for (any chapter)
  trials=COLUMN  the response is a number of successes out of these (01-04, 13)
  floor=VALUE    values at or below this are censored from below (11)"""


def _positive(text: str) -> int:
    if not text.isdecimal() or int(text) < 1:
        raise argparse.ArgumentTypeError(f"{text!r} is not a whole number of 1 or more")
    return int(text)


def _parser() -> argparse.ArgumentParser:
    layout: dict[str, Any] = {"epilog": _EXAMPLES, "formatter_class": argparse.RawDescriptionHelpFormatter}
    parser = argparse.ArgumentParser(
        prog="mlelab", description="A notebook report on computing maximum-likelihood estimates.", **layout
    )
    commands = parser.add_subparsers(dest="command", required=True)
    report = commands.add_parser(
        "report", help="run the chapters and write the HTML and PDF report", **layout
    )
    report.add_argument("chapters", nargs="*", metavar="CHAPTER", help="numbers or names (default: all)")
    report.add_argument("--data", metavar="FILE", help="your own table, as text or .xlsx")
    report.add_argument("--params", metavar="FILE", type=Path, help="a YAML file of parameter values")
    report.add_argument(
        "--set", metavar="KEY=VALUE", action="append", default=[], help="one parameter; may be repeated"
    )
    report.add_argument("--no-pdf", action="store_true", help="write the HTML only")
    report.add_argument("--no-grids", action="store_true", help="leave out each chapter's grid of runs")
    grid = commands.add_parser("sweep", help="run one notebook at each point of a grid")
    grid.add_argument(
        "grid", metavar="GRID.yaml", type=Path, help="names a `notebook`, and lists values under `grid`"
    )
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    for command, usual in (report, "build/report"), (grid, "build/sweeps/NAME"):
        command.add_argument("--out", metavar="DIR", type=Path, help=f"where to write (default: {usual})")
        command.add_argument(
            "--jobs",
            metavar="N",
            type=_positive,
            default=cores,
            help="notebooks at once (default: one a core)",
        )
        command.add_argument(
            "--timeout", metavar="SECONDS", type=_positive, default=900, help="for one cell (default: 900)"
        )
        command.add_argument("--force", action="store_true", help="run everything again, changed or not")
    copy = commands.add_parser(
        "init", help="copy the notebooks and params out; commands run in DIR then use the copy"
    )
    copy.add_argument("folder", metavar="DIR", type=Path)
    copy.add_argument("--student", action="store_true", help="leave out the solutions to the exercises")
    return parser


def _report(arguments: argparse.Namespace) -> None:
    overrides = (
        locate_data(read_mapping(arguments.params), arguments.params.parent) if arguments.params else {}
    )
    for setting in arguments.set:
        name, equals, value = setting.partition("=")
        if not equals:
            raise UserError(f"--set needs KEY=VALUE; got {setting!r}")
        overrides[name.strip()] = Typed(value)
    if arguments.data is not None:
        overrides["data"] = arguments.data
    if overrides.get("data") and not arguments.chapters:
        raise UserError(
            "say which chapter the data are for, as in: mlelab report 05 --data FILE (see mlelab --help)"
        )
    out = arguments.out or Path("build/report")
    build(
        find(locate(), arguments.chapters),
        overrides,
        out,
        workers=arguments.jobs,
        timeout=arguments.timeout,
        force=arguments.force,
        pdf=not arguments.no_pdf,
        grids=not arguments.no_grids,
    )


def main(argv: list[str] | None = None) -> int:
    for stream in sys.stdout, sys.stderr:
        if isinstance(stream, io.TextIOWrapper):  # a Windows code page lacks most letters of a path or a name
            stream.reconfigure(errors="backslashreplace")
    arguments = _parser().parse_args(argv)
    signal.signal(signal.SIGTERM, signal.default_int_handler)  # so that kernels are killed then too
    try:
        if arguments.command == "report":
            _report(arguments)
        elif arguments.command == "sweep":
            out = arguments.out or Path("build/sweeps", arguments.grid.stem)
            sweep(
                arguments.grid,
                locate(),
                out,
                workers=arguments.jobs,
                timeout=arguments.timeout,
                force=arguments.force,
            )
        else:
            init(arguments.folder, student=arguments.student)
    except (UserError, OSError) as error:
        # One line, apart from the indented answers to a question.
        print("mlelab:", re.sub(r"\n(?!  \S)", " ", str(error).strip()), file=sys.stderr)
        return 1
    except KeyboardInterrupt:
        print(
            "mlelab: stopped. Finished notebooks are kept, and the same command goes on from them.",
            file=sys.stderr,
        )
        return 130
    return 0

"""Small tables of the kinds that users bring, and `mlelab fit` run on them."""

import io
import re
import shlex
from contextlib import redirect_stderr, redirect_stdout
from typing import NamedTuple

import pandas as pd

from mlelab import fit
from mlelab.tools.answer.model_choice import build_model
from mlelab.tools.commands.cli import main
from mlelab.tools.commands.fit_settings import value_of

# The bundled examples, by the model that each is for.
LOGISTIC = "logistic"
GAMMA = "bulbs_gamma"
EXPONENTIAL = "bulbs_exponential"
WEIBULL = "leukemia_weeks"
SURVIVAL = "leukemia"
TOBIT = "censored_regression"
NORMAL = "normal_sample"
COINS = "coins"

FANS = {
    "time": [40, 75, 120, 160, 200, 200],
    "event": [1, 1, 1, 1, 1, 0],
    "qty": [1, 2, 4, 3, 1, 89],
}
CELLS = {"y": [0, 1, 0, 1], "exposed": [0, 0, 1, 1], "Freq": [30, 10, 15, 45]}
DOSES = {"dose": [1, 2, 3, 4], "killed": [1, 4, 9, 13], "total": 15}
STATES = {"time": [12, 30, 45, 51, 70, 88, 100, 100], "state": list("FFSFFSFS")}
TRIAL = {
    "week": [5, 9, 14, 20, 26, 26, 8, 17, 26, 26, 26, 26],
    "relapse": [1, 1, 1, 1, 0, 0, 1, 1, 0, 0, 0, 0],
    "arm": [0] * 6 + [1] * 6,
}
SPENDING = {"x": range(1, 9), "y": [0, 0, 0, 1.2, 0, 2.9, 3.1, 5]}
VOLTS = {
    "volts": [200, 200, 200, 250, 250, 250, 300, 300, 300, 350, 350],
    "time": [950, 1040, 1100, 700, 790, 830, 520, 560, 610, 400, 430],
}
INSPECTIONS = {
    "months": range(6, 49, 6),
    "inspected": 20,
    "failed": [0, 2, 3, 6, 9, 12, 15, 17],
}
INTERVALS = {"time": [0, 2, 2, 4, 6, 6, 8, 10], "upper": [2, 4, 4, 6, 8, 8, None, None]}
LATE = {
    "start": [0, 2, 0, 4, 10, 0, 6, 15, 0, 20],
    "stop": [5, 9, 12, 20, 14, 30, 11, 40, 3, 26],
    "event": [1, 0, 1, 1, 1, 0, 1, 1, 1, 0],
}
REPAIRS = {
    "id": list("AAAABBBCCD"),
    "time": [10, 25, 31, 40, 8, 22, 40, 17, 40, 40],
    "event": [1, 1, 1, 0, 1, 1, 0, 1, 0, 0],
}


def renamed(table, **names):
    return {names.get(name, name): cells for name, cells in table.items()}


def save(table, folder, name="table.csv"):
    """Write text, or anything that `DataFrame` takes, and return the file's path."""
    text = table if isinstance(table, str) else pd.DataFrame(table).to_csv(index=False)
    (folder / name).write_text(text, encoding="utf-8")
    return str(folder / name)


def estimate(dataset):
    return fit(build_model(dataset, dataset.request.form)).estimate


def _words(line):
    """An answer as a shell splits it. Three spaces come before its explanation."""
    return shlex.split(line.strip().split("   ")[0])


def offered_settings(question):
    """What each `--set` answer gives, once a shell and the command have read it."""
    offered = []
    for line in str(question).splitlines():
        if line.startswith("  --set"):
            pairs = [word.split("=", 1) for word in _words(line)[1::2]]
            offered.append({name: value_of(name, text) for name, text in pairs})
    return offered


class Run(NamedTuple):
    """A command that has been run in this process."""

    words: list
    status: int
    out: str
    err: str

    def numbers(self, column=0):
        """A column of the printed estimates, by parameter: 1 is the standard error."""
        table = re.search(r"^parameter .*\n((.+\n)+)", self.out, re.MULTILINE)
        rows = [re.split(r"  +", line) for line in table[1].splitlines()]
        return {cells[0]: float(cells[1 + column]) for cells in rows}

    @property
    def estimates(self):
        return list(self.numbers().values())

    def suggestions(self):
        """The whole command that each answer or piece of advice comes to."""
        commands = []
        for line in (self.out + self.err).splitlines():
            if line.startswith("  --set"):
                commands.append([*self.words, *_words(line)])
            elif line.startswith("  mlelab "):
                commands.append(shlex.split(line)[1:])
        return commands

    def follow(self, choice=0):
        """Run one of the suggestions."""
        return run(*self.suggestions()[choice])


def run(*words):
    words = list(map(str, words))
    with redirect_stdout(io.StringIO()) as out, redirect_stderr(io.StringIO()) as err:
        status = main(words)
    return Run(words, status, out.getvalue(), err.getvalue())


def run_fit(model, path, **settings):
    flags = [f"--set={name}={value}" for name, value in settings.items()]
    return run("fit", model, path, *flags)

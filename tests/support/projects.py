"""A project in a temporary folder, and the command run there."""

import json
import shutil
import signal
import subprocess
import sys
from functools import partial

import nbformat

from cases import ROOT

COMMAND = [sys.executable, "-m", "mlelab"]


class Project:
    """A folder with notebooks/ and params/, in which the command is run as a user would run it."""

    def __init__(self, folder):
        self.folder, self.out = folder, folder / "build/report"
        (folder / "notebooks").mkdir()
        (folder / "params/published").mkdir(parents=True)

    def copy(self, *numbers):
        for number in numbers:
            for path in [*ROOT.glob(f"notebooks/{number}_*"), *ROOT.glob(f"params/**/{number}_*")]:
                shutil.copy(path, self.folder / path.relative_to(ROOT))
        if (ROOT / "notebooks/audits").is_dir():
            shutil.copytree(
                ROOT / "notebooks/audits",
                self.folder / "notebooks/audits",
                ignore=shutil.ignore_patterns("__pycache__"),
                dirs_exist_ok=True,
            )

    def add(self, name, *code, parameters=None):
        """Each piece of code is a cell's source, or a tuple of that and its tags."""
        cells = [nbformat.v4.new_markdown_cell(f"# Title of {name}")]
        if parameters is not None:
            cells.append(nbformat.v4.new_code_cell(parameters, metadata={"tags": ["parameters"]}))
        for source, *tags in ((each,) if isinstance(each, str) else each for each in code):
            cells.append(nbformat.v4.new_code_cell(source, metadata={"tags": tags}))
        nbformat.write(nbformat.v4.new_notebook(cells=cells), self.folder / f"notebooks/{name}.ipynb")

    def write(self, name, text):
        (self.folder / name).parent.mkdir(parents=True, exist_ok=True)
        (self.folder / name).write_text(text, encoding="utf-8")
        return self.folder / name

    def run(self, *words, ok=True, env=None):
        done = subprocess.run(
            [*COMMAND, *map(str, words)], cwd=self.folder, capture_output=True, text=True, env=env
        )
        assert (done.returncode == 0) == ok, done.stdout + done.stderr
        assert "Traceback" not in done.stderr
        return done

    def start(self, *words):
        pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}
        heed = partial(signal.signal, signal.SIGINT, signal.SIG_DFL)  # a background job inherits "ignore"
        return subprocess.Popen([*COMMAND, *words], cwd=self.folder, preexec_fn=heed, **pipes)

    def ran(self, *words):
        """Build, and give the names of the chapters that were run."""
        lines = self.run("report", "--no-pdf", *words).stdout.splitlines()
        return sorted(line.split()[1] for line in lines if line.startswith("["))

    def executed(self, name):
        return nbformat.read(self.out / f"notebooks/{name}.ipynb", 4)

    @property
    def html(self):
        return (self.out / "index.html").read_text(encoding="utf-8")

    @property
    def ledger(self):
        return json.loads((self.out / "ledger.json").read_bytes())

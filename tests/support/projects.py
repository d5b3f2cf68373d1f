"""A project in a temporary folder, and the command run there."""

import json
import shutil
import signal
import subprocess
import sys
from functools import partial

import nbformat

from cases import ROOT
from mlelab.tools.project.catalogue import find
from mlelab.tools.project.settings import jobs_for
from mlelab.tools.running.batch import Batch
from mlelab.tools.running.caching.cache import Cache

COMMAND = [sys.executable, "-m", "mlelab"]


class Project:
    """A folder with notebooks/ and params/, in which to run the command as a user."""

    def __init__(self, folder):
        self.folder = folder
        self.out = folder / "build/report"
        (folder / "notebooks").mkdir(parents=True)
        (folder / "params/published").mkdir(parents=True)

    def copy(self, *numbers):
        """Take some of the shipped chapters, with their params and the audits."""
        for number in numbers:
            notebooks = ROOT.glob(f"notebooks/{number}_*")
            for path in [*notebooks, *ROOT.glob(f"params/**/{number}_*")]:
                shutil.copy(path, self.folder / path.relative_to(ROOT))
        shutil.copytree(
            ROOT / "notebooks/audits",
            self.folder / "notebooks/audits",
            ignore=shutil.ignore_patterns("__pycache__"),
            dirs_exist_ok=True,
        )

    def add(self, name, *code, parameters=None):
        """Write a notebook. Each piece of code is a source, or that and its tags."""
        if parameters is not None:
            code = [(parameters, "parameters"), *code]
        cells = [nbformat.v4.new_markdown_cell(f"# Title of {name}")]
        for piece in code:
            source, *tags = [piece] if isinstance(piece, str) else piece
            cells.append(nbformat.v4.new_code_cell(source, metadata={"tags": tags}))
        notebook = nbformat.v4.new_notebook(cells=cells)
        nbformat.write(notebook, self.folder / f"notebooks/{name}.ipynb")

    def write(self, name, text):
        path = self.folder / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(text, encoding="utf-8")
        return path

    def run(self, *words, ok=True, env=None):
        """Run the command, which must succeed or fail as `ok` says."""
        command = [*COMMAND, *map(str, words)]
        done = subprocess.run(
            command, cwd=self.folder, capture_output=True, text=True, env=env
        )
        assert (done.returncode == 0) == ok, done.stdout + done.stderr
        assert "Traceback" not in done.stderr
        return done

    def start(self, *words):
        """Start the command, and leave it running."""
        # A background job would inherit "ignore".
        heed_interrupts = partial(signal.signal, signal.SIGINT, signal.SIG_DFL)
        return subprocess.Popen(
            [*COMMAND, *words],
            cwd=self.folder,
            preexec_fn=heed_interrupts,
            stdout=subprocess.PIPE,
            stderr=subprocess.PIPE,
            text=True,
        )

    def ran(self, *words):
        """Build, and give the names of the chapters that were run."""
        lines = self.run("report", "--no-pdf", *words).stdout.splitlines()
        return sorted({line.split()[1] for line in lines if line.startswith("[")})

    def batch(self, force=False):
        """The chapters as a build would find them, before it runs any."""
        jobs = jobs_for(find(self.folder, []), {})
        cache = Cache(self.out / ".mlelab/cache")
        return Batch(jobs, cache, force, [job.name for job in jobs])

    def stale(self):
        return [job.name for job in self.batch().stale]

    def printed(self, force=False, workers=2):
        """What each chapter prints. This is a build without the rendering."""
        batch = self.batch(force)
        batch.run(workers, timeout=60)
        return {name: printed_by(each) for name, each in batch.executed.items()}

    def executed(self, name):
        return nbformat.read(self.out / f"notebooks/{name}.ipynb", 4)

    @property
    def html(self):
        return (self.out / "index.html").read_text(encoding="utf-8")

    @property
    def ledger(self):
        return json.loads((self.out / "ledger.json").read_bytes())


def printed_by(notebook):
    """All the text that an executed notebook printed."""
    text = ""
    for cell in notebook["cells"]:
        text += "".join(output.get("text", "") for output in cell.get("outputs", []))
    return text.strip()

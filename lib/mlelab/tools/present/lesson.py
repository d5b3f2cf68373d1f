"""What a notebook uses to load its data, show its results and call its audit."""

from collections.abc import Callable, Mapping, MutableMapping, Sequence
from typing import Any

from matplotlib.figure import Figure

from mlelab.solvers.result import Result
from mlelab.tools.audit.claims import Claims
from mlelab.tools.audit.claims_file import ClaimsFile
from mlelab.tools.audit.modules import run_audit
from mlelab.tools.common.locations import locate
from mlelab.tools.data.dataset import Dataset, load
from mlelab.tools.present import agreement, grids, loading
from mlelab.tools.present.circumstances import Circumstances
from mlelab.tools.present.figures.explorer import explore
from mlelab.tools.present.figures.plane import Plane
from mlelab.tools.present.figures.sliders import show_sliders
from mlelab.tools.present.page import Page, quoted, show
from mlelab.tools.present.tables import Formats
from mlelab.tools.present.words import tidy

_ANSWER_BOX = "mlelab-answers"


def answer_box() -> None:
    """Keep a place at the top of a lesson, which `Lesson.answers` fills in later.

    Examples
    --------
    >>> answer_box()  # doctest: +ELLIPSIS
    {'text/markdown': '*The answers appear here once every cell has run.*', ...
    """
    waiting = "*The answers appear here once every cell has run.*"
    show(waiting, display_id=_ANSWER_BOX, kind="answers", answers=[])


class Lesson:
    """One chapter's link to its data, to the report, and to its audit.

    Some words hold for any data, and go in `say` or in a caption. Others were written
    by someone who had seen the result: those go in `finding`, `answers`, `correction`,
    `solution` or a caption's `notice`, and are left out once the data, a setting or
    the algorithm has been changed.

    Parameters
    ----------
    name : str
        The notebook's file name, without ".ipynb".
    namespace : dict
        The notebook's `globals()`, from which its parameters are read.

    Examples
    --------
    >>> lesson = Lesson("14_waiting_times", {})
    >>> lesson.load("coins").y
    array([3., 6., 3., 3., 6.])
    """

    def __init__(self, name: str, namespace: MutableMapping[str, Any]) -> None:
        self._name = name
        self._project = locate()
        file = ClaimsFile(self._project / "params" / "published" / f"{name}.yaml")
        self._circumstances = Circumstances(namespace, file.settings)
        number = name.partition("_")[0].lstrip("0")
        sources = file.items if self._circumstances.bundled else {}
        self._page = Page(number, sources=sources)
        self._claims_file = file

    def load(self, example: str) -> Dataset:
        """Read the bundled data of this name, or the user's table in the same form.

        If the parameter `data` names a table, the library's fit to it is shown first.
        Rows that come with counts are written out, one for each observation.
        """
        dataset = load(example, self._circumstances.data_options)
        if not self._circumstances.bundled:
            sigma = self._circumstances.chosen("sigma")
            loading.show_analysts_page(self._page, dataset, example, sigma)
            self._claims().ledger()  # no audit will run, but ledger.json lists claims
            self._page.show("", kind="answer-end")
        return loading.written_out(dataset)

    def setting(self, name: str, derived: Any) -> Any:
        """The value of the parameter `name`, or else `derived`.

        `derived` is used if the parameter is None, or if it still has the value that
        was chosen for the course's data while the data are a user's.
        """
        return self._circumstances.setting(name, derived)

    def compare(
        self,
        ours: Result,
        library: Result,
        within: float = 1e-3,
        same_path: bool = True,
    ) -> None:
        """Say whether a run of the lesson's code agrees with the library's.

        The iterates must stay `within` so many standard errors of each other. With
        `same_path=False`, it is enough to reach the same maximum about as quickly.
        The report shows the comparison only if it fails.
        """
        faulty, sentence = agreement.compare(ours, library, within, same_path)
        fault = f"the run of `{ours.method}` differs from the library's"
        self._circumstances.note(fault, faulty)
        if faulty:
            self._page.show(sentence, kind="disagreement", markdown=sentence)
        else:
            self._page.show(sentence, kind="agreement")

    def assume(self, holds: object, otherwise: str) -> None:
        """State something that the findings rest on, and that a reader might edit.

        If it does not hold, they are left out, because of the clause `otherwise`.
        """
        self._circumstances.note(otherwise, not holds)

    def say(self, markdown: str) -> None:
        """Show a paragraph that is true of any data, with computed numbers in it."""
        self._page.say(markdown)

    def finding(self, markdown: str) -> None:
        """Show a paragraph that was written for the author's own run."""
        if self._as_written("A remark"):
            text = tidy(markdown)
            self._page.show(text, kind="finding", markdown=text)

    def correction(self, markdown: str) -> None:
        """Show a short warning, at a place where the source would mislead."""
        if self._as_written("A correction"):
            text = tidy(markdown)
            box = quoted(f"**Correction.** {text}")
            self._page.show(box, kind="correction", markdown=text)

    def solution(self, markdown: str) -> None:
        """Show the answer to an exercise, folded."""
        if self._as_written("An answer"):
            self._page.fold(markdown)

    def answers(self, parts: Mapping[str, str]) -> None:
        """Fill in the `answer_box`.

        `parts` maps the title of a heading, such as "(c) The estimate", to Markdown
        that answers that part of the problem. The title becomes a link.
        """
        if not self._as_written("The box of answers", display_id=_ANSWER_BOX):
            return
        answers = []
        for heading, text in parts.items():
            anchor = heading.replace(" ", "-")  # as JupyterLab names it
            stop = "" if heading.endswith("?") else "."
            answers.append(f"[**{heading}{stop}**](<#{anchor}>) {tidy(text)}")
        box = quoted("\n\n".join(["**Answers**", *answers]))
        show(box, display_id=_ANSWER_BOX, kind="answers", answers=answers)

    def _as_written(self, what: str, display_id: str | None = None) -> bool:
        """Whether this run is the author's. If not, say that `what` is left out."""
        if reason := self._circumstances.departure():
            note = f"*{what} is left out here, since {reason}.*"
            show(note, display_id=display_id, kind="left out", reason=reason)
        return not reason

    def _notice(self, notice: str) -> str:
        return "" if self._circumstances.departure() else notice

    def table(
        self,
        item: str,
        table: Any,
        caption: str,
        notice: str = "",
        formats: Formats | None = None,
    ) -> None:
        """Show a numbered table, which the report also writes as `item`.csv.

        `table` is anything that `pandas.DataFrame` accepts. The `caption` says what it
        holds, and `notice` what to see in the author's run of it. `formats` is a format
        spec such as ".2f", or one for each column by name.
        """
        self._page.table(item, table, caption, formats, self._notice(notice))

    def figure(self, item: str, figure: Figure, caption: str, notice: str = "") -> None:
        """Show a numbered figure. `item` is its id, for links; the rest as `table`."""
        self._page.figure(item, figure, caption, self._notice(notice))

    def explorer(
        self,
        item: str,
        plane: Plane,
        methods: Mapping[str, Mapping[str, Any]],
        caption: str,
        first: tuple[float, float] = (0.15, 0.75),
    ) -> None:
        """Show a figure on which a reader of the web page can pick the start.

        `methods` maps a method's name, and then a step's, to keywords of `fit`.
        `first` is the start shown at first, as shares of the width and the height.
        """
        figure, paths, invitation = explore(plane, methods, first)
        self._page.figure(item, figure, f"{caption} {invitation}", explorer=paths)

    def sliders(
        self, draw: Callable[..., Figure], **ranges: tuple[float, float, float]
    ) -> None:
        """Redraw `draw(**values)` as sliders move. Each range is (low, high, first).

        Tag the cell `live`, since sliders work only in JupyterLab.
        """
        show_sliders(self._page, draw, ranges)

    def record(self, result: Result) -> None:
        """Name the run that each point of a grid or a sweep reports."""
        grids.record(self._page, result)

    def grid(
        self,
        item: str,
        caption: str,
        run: Callable[..., Result],
        notice: str = "",
        **axes: Sequence[Any],
    ) -> None:
        """Show the iterations at every combination of some values, as a table.

        In a cell tagged `grid`, write `start=starts, step=steps`, say. The build fills
        the table from one papermill run for each combination. In JupyterLab it comes
        from calling `run(start, step)`. It is left out on a user's data.
        """
        if not self._circumstances.bundled:
            return
        # A published table must be there even in a build that runs no grids.
        wanted_now = not grids.in_a_build() or self._page.source_of(item)
        rows = grids.run_here(run, axes) if wanted_now else None
        grids.show_grid(self._page, item, caption, self._notice(notice), rows)

    def audit(self, **results: Any) -> None:
        """Hand results to this lesson's audit, and show its corrections and ledger.

        The audit of "01_name" is the module notebooks/audits/name.py.
        """
        claims = self._claims()
        if self._circumstances.bundled:
            run_audit(self._project, self._name, claims, results)
        claims.ledger()

    def _claims(self) -> Claims:
        return Claims(self._claims_file, self._circumstances, self._page)

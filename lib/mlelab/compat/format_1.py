"""Calls that only notebooks of format version 1 make."""

import inspect
from pkgutil import resolve_name
from textwrap import dedent

from mlelab.tools.present.page import Page, show
from mlelab.tools.present.words import tidy


class FormerCalls:
    def __init__(self, page: Page) -> None:
        self._page = page

    def exercise(self, question: str, answer: str) -> None:
        question = tidy(question)
        answer = tidy(answer)
        number = self._page.count("exercise", question)
        if number == 1:
            show("## Exercises")
        title = f"**Exercise {number}.** {question}"
        show(
            f"{title}\n\n<details><summary>Answer</summary>\n\n{answer}\n\n</details>",
            kind="exercise",
            question=title,
            answer=answer,
        )

    def source(self, *paths: str) -> None:
        """The library's own code, folded away. Each path is within the package."""
        objects = [resolve_name(f"mlelab.{path}") for path in paths]
        names = ", ".join(item.__qualname__ for item in objects)
        code = "\n\n".join(dedent(inspect.getsource(item)) for item in objects)
        summary = f"<summary>Library source: {names}</summary>"
        show(
            f"<details>{summary}\n\n```python\n{code}\n```\n\n</details>",
            kind="source",
            names=names,
            code=code,
        )

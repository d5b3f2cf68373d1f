"""The page of `mlelab fit --out`: a chapter's opening page, with no notebook."""

from pathlib import Path

from mlelab.tools.answer.description import Description
from mlelab.tools.answer.page import show
from mlelab.tools.common.escaping import plain
from mlelab.tools.common.outputs import MIME
from mlelab.tools.present.loading import say_what_was_read
from mlelab.tools.present.page import Forms, Page
from mlelab.tools.report.render import typeset
from mlelab.tools.report.typesetting import elements
from mlelab.tools.report.typesetting.document import Document
from mlelab.tools.report.typesetting.prose import markdown


def fit_page(description: Description, pdf: bool) -> dict[str, bytes]:
    """The page, its PDF if wanted, and its tables, by path in the output folder."""
    outputs: list[Forms] = []
    page = Page("", emit=outputs.append)
    say_what_was_read(page, description.dataset)
    show(page, description)

    # It is set as one chapter on a user's data, which has no number.
    own_data = {"": description.dataset.name}
    document = Document(Path(), {"fit": ""}, own_data, title=description.title)
    document.place = "the page"
    parts = [markdown(document, f"# {plain(description.title)}")]
    parts += [_set(document, forms) for forms in outputs]
    typeset(document, "\n\n".join(parts), pdf)
    return document.files


def _set(document: Document, forms: Forms) -> str:
    """One output, as the document's text."""
    content = forms.get(MIME, {})
    match content.get("kind"):
        case "table":
            return elements.table(document, content)
        case "figure":
            return elements.figure(document, {"svg": forms["image/svg+xml"]} | content)
        case "caption":  # for JupyterLab: the figure carries its own
            return ""
    return markdown(document, forms["text/markdown"])

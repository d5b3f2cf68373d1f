"""What notebooks of format versions 1 and 2 use in place of a `Lesson`."""

from collections.abc import MutableMapping
from typing import Any

from mlelab.compat.claims import Claims
from mlelab.compat.format_1 import FormerCalls
from mlelab.compat.inputs import Inputs
from mlelab.compat.page import Page
from mlelab.compat.sections import Sections
from mlelab.tools.audit.claims_file import ClaimsFile
from mlelab.tools.common.locations import locate


class Chapter:
    """A notebook's inputs, page, sections and claims, in that order in `parts`."""

    def __init__(self, name: str, namespace: MutableMapping[str, Any]) -> None:
        file = ClaimsFile(locate() / "params" / "published" / f"{name}.yaml")
        inputs = Inputs(namespace, file.settings)
        page = Page(name.partition("_")[0].lstrip("0"), inputs.bundled)
        claims = Claims(file, inputs, page)
        self.parts = inputs, page, Sections(inputs, page, claims), claims
        self._former = FormerCalls(page)

    def __getattr__(self, name: str) -> Any:
        """Format version 1 calls each part's methods on the chapter itself."""
        if not name.startswith("_") and name != "parts":
            for part in (self._former, *self.parts):
                if hasattr(part, name):
                    return getattr(part, name)
        raise AttributeError(f"a Chapter has no {name!r}")

"""The `claims` of a notebook whose corrections are written in its claims file."""

import re
from collections.abc import Mapping
from typing import Any

import numpy as np

from mlelab.tools.audit import claims
from mlelab.tools.present.words import num, vector


class Claims(claims.Claims):
    def beside(self, claim: str, heading: str = "published") -> dict[str, list[Any]]:
        """A table column of published values; none where the claim does not apply."""
        if not self.applies(claim):
            return {}
        texts = list(self.printed(claim).values())
        if all(text.isdigit() for text in texts):
            return {heading: [int(text) for text in texts]}
        return {heading: texts}

    def correct(self, item: str, /, **values: Any) -> None:
        """Show a correction, with this run's values in the places marked <<name>>."""
        correction = (self._file.content.get("corrections") or {}).get(item)
        if correction is None:  # the claims file is newer than the notebook
            self._page.count("erratum", item)
        elif not self._run.changed(correction.get("needs", [])):
            parts = [correction.get(part, "") for part in ("title", "text", "headline")]
            self._page.erratum(item, *(_filled(part, values) for part in parts))


def _filled(text: str, values: Mapping[str, Any]) -> str:
    """<<name>> becomes the value, <<name:2>> two digits of it, <<name:%>> a share."""

    def words(mark: re.Match[str]) -> str:
        value = values[mark[1]]
        form = mark[2] or "4"
        if form == "%":
            return f"{value:.0%}"
        if np.size(value) != 1 or isinstance(value, str):
            return vector(value, int(form))
        return num(value, int(form))

    return re.sub(r"<<(\w+)(?::(\d+|%))?>>", words, text)

from typing import Any


class UserError(Exception):
    """Something that the user can mend. The command prints the message as one line and exits."""


class CellError(Exception):
    """A notebook did not run to its end. `notebook` holds it as far as it got."""

    def __init__(self, message: str, reason: str, notebook: dict[str, Any]) -> None:
        super().__init__(message)
        self.reason = reason
        self.notebook = notebook

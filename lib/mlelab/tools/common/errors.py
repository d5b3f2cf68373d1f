"""The error that a command reports in one line."""


class UserError(Exception):
    """Something that the user can mend. The command prints the message, and exits."""

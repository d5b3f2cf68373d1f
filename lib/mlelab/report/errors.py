class UserError(Exception):
    """Something that the user can mend. The command prints the message as one line and exits."""

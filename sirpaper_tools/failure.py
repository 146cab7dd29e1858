"""The one error that the tools tell a user of."""


class Failure(Exception):
    """Something to say in plain lines, with no traceback."""

"""The failures that the command explains to its user without a traceback."""


class CohortspanError(Exception):
    """Something other than the user's input went wrong."""

    exit_status = 1


class InputError(CohortspanError):
    """A file, setting or argument is wrong. The message names it, the place and the remedy."""

    exit_status = 2

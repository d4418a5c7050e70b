"""Errors whose message is meant for the user."""


class WdnError(Exception):
    """Base of every error that this package raises on purpose."""


class InputError(WdnError, ValueError):
    """A file, feature or parameter cannot be used. The message names it."""


class SimulationError(WdnError):
    """EPANET could not solve the network."""


class MissingDependencyError(WdnError):
    """EPANET or a Python package is absent or broken. The message says how to get it."""


class OutputError(WdnError):
    """A file could not be written."""


class OutOfTimeError(Exception):
    """A search has used the time that it was given. Whoever gave it that time catches this."""


class CancelledError(WdnError):
    """The user cancelled the run."""

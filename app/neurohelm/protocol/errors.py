"""The error that users are meant to read."""


class NeurohelmError(Exception):
    """Something the user can mend. The message names the cause and then the remedy, in plain sentences."""


class CancelledError(NeurohelmError):
    """The user ended a piece of work before it was done."""


class FaultError(NeurohelmError):
    """Equipment failed during a run. The run is paused, and can go on once that is mended."""

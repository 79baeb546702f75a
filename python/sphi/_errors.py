class InputError(ValueError):
    """Bad input. The message names the place and the cause."""


class RunError(RuntimeError):
    """Valid work that could not be finished: a run diverged, or a disk filled."""

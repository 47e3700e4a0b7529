class InputError(ValueError):
    """The input cannot be used. The message names the cause."""


class JavaError(RuntimeError):
    """Java or the jar is missing, or failed. The message says what to do."""

"""The one exception that users meet."""


class InputError(ValueError):
    """Something given cannot be used. The message names the field, the value and the fix."""

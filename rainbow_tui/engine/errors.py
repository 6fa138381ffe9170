"""The failures a user can cause and mend. Anything else is a bug."""

from collections.abc import Callable, Sequence
from typing import Any

from rainbow_tui.engine.messages import remedies_in

Progress = Callable[[float], None]
"""Is told the share done, and may raise CancelledError."""


class RainbowError(Exception):
    """Bad input. The message is a full sentence that names the cause and the place."""

    title = "Cannot continue"
    without_file_name: str | None = None
    """The message as it was before the name of its file was put in front, if that was done."""


class OptionError(RainbowError):
    """An option's value is not of its kind, or two options exclude each other."""


class FitError(RainbowError):
    """The values allow no such fit or test."""

    title = "No result for these values"


class AmbiguousInputError(RainbowError):
    """The file can be read in several ways: give `option` one of `choices`.

    `option` is a keyword of the reader (`column`, `date_order`, ...); its flag has hyphens.
    """

    title = "A choice is needed"

    def __init__(self, message: str, option: str, choices: Sequence[str]) -> None:
        super().__init__(message)
        self.option = option
        self.choices = tuple(choices)

    @property
    def names_its_answers(self) -> bool:
        """Whether the message itself says how to give each of the choices."""
        return {(self.option, choice) for choice in self.choices} <= set(remedies_in(str(self)))

    def __reduce__(self) -> tuple[Any, ...]:
        # Worker processes send exceptions back by pickle.
        return type(self), (str(self), self.option, self.choices)


class CancelledError(Exception):
    """Raised from a progress callback to stop a long read or computation."""

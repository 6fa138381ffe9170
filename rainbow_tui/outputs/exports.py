"""Describe something that a result can be written as, whichever front end writes it."""

from collections.abc import Callable
from dataclasses import KW_ONLY

from rainbow_tui.engine.frozen import frozen


@frozen()
class Instructions:
    """These tell how another program is made to read a file."""

    text: str
    lines: tuple[str, ...] = ()
    """These lines are to be copied as they are."""


@frozen()
class Export:
    """Something that can be written to a file. `content` may run in a thread."""

    label: str
    name: str
    """The suggested file name ends with this, extension included."""
    content: Callable[[], str | bytes]
    _: KW_ONLY
    is_whole_name: bool = False
    """If so, the name of the series is not put before `name`."""
    instructions: Callable[[str], Instructions] | None = None
    """This is given the name under which the file was written."""
    can_be_pasted: bool = False
    """If so, the clipboard is offered for it too."""

"""Import a file given as text or bytes."""

import pytest

from rainbow_tui.engine.dated.derivation import Derivation
from rainbow_tui.engine.errors import AmbiguousInputError
from rainbow_tui.files.importing.load import import_series, load_file
from rainbow_tui.files.read_options import ReadOptions


def _bytes(content):
    return content.encode() if isinstance(content, str) else content


def imported(content, derivation=None, **reading):
    return import_series(
        "t.csv", ReadOptions(**reading), derivation or Derivation(), content=_bytes(content)
    )[0]


def read(content, **reading):
    return load_file("t.csv", content=_bytes(content)).parse(ReadOptions(**reading)).content


def question(content, **reading):
    with pytest.raises(AmbiguousInputError) as asked:
        imported(content, **reading)
    return asked.value

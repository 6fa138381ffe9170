"""The synthetic files in `faults`, each of which was once misread."""

import gzip
from pathlib import Path

from rainbow_tui.engine.dated.derivation import Derivation
from tests.imports import imported

FOLDER = Path(__file__).with_name("faults")


def content(name):
    return gzip.decompress((FOLDER / f"{name}.gz").read_bytes())


def series(name, derivation=None, **reading):
    return imported(content(name), Derivation(**derivation or {}), **reading)


def said(result):
    return " ".join((*result.notes, *result.warnings))

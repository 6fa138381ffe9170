"""Running the command line in process."""

import io
import json
from contextlib import redirect_stderr, redirect_stdout
from typing import NamedTuple

from rainbow_tui.cli.main import main


class Outcome(NamedTuple):
    status: int
    out: str
    err: str


def rainbow(*arguments):
    out, err = io.StringIO(), io.StringIO()
    with redirect_stdout(out), redirect_stderr(err):
        try:
            status = main([str(argument) for argument in arguments])
        except SystemExit as stop:
            status = stop.code
    return Outcome(status, out.getvalue(), err.getvalue())


def _refuse(constant):
    raise AssertionError(f"{constant} is not JSON")


def rainbow_json(*arguments):
    outcome = rainbow(*arguments, "--format", "json")
    assert outcome.status == 0, outcome.err
    return json.loads(outcome.out, parse_constant=_refuse)


def notices_with(code, result):
    """The texts of a result's notices that have this code."""
    return [notice["text"] for notice in result["notices"] if notice["code"] == code]

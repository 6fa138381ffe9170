"""What a release offered keeps working: its flags, keys, CSV headings, JSON keys and numbers.

These figures are our own, on purpose: they hold the results still, and other tests say that they are right.
"""

import json
import shlex
from pathlib import Path

import pytest

from tests.commands import rainbow_json
from tests.released.record import csv_heading, flags_of, keys_after

RELEASED = json.loads((Path(__file__).parent / "release-1.json").read_text(encoding="utf-8"))
# Sentences may be reworded, so only their type is held.
PROSE = {"warnings", "notes", "recommendation"}
# For each command, the keys whose released values were wrong, and why.
CORRECTED = {
    "irrigation": {"season_need": "It took every decade of a season to be dry, or wet, at once."},
}
# Samples that did not say what their values are, and now do.
TOTALS = ("bombay-october", "bombay-september", "bombay-total", "nile")


def differences(old, new, free, place=""):
    """Where `new` lacks or contradicts `old`. It may have more keys."""
    if isinstance(old, dict) and isinstance(new, dict):
        for key, value in old.items():
            if key not in new:
                yield f"{place}.{key} is gone"
            elif key not in free:
                yield from differences(value, new[key], free, f"{place}.{key}")
            elif None not in (value, new[key]) and type(value) is not type(new[key]):
                yield f"{place}.{key} has another type"
    elif isinstance(old, list) and isinstance(new, list) and len(old) == len(new):
        for index, pair in enumerate(zip(old, new, strict=True)):
            yield from differences(*pair, free, f"{place}[{index}]")
    elif new != (pytest.approx(old, rel=1e-5, abs=1e-9) if isinstance(old, float) else old):
        yield f"{place} was {old!r:.80} and is {new!r:.80}"


@pytest.mark.parametrize("line", RELEASED["json"])
def test_json(line):
    words = shlex.split(line)
    free = PROSE | set(CORRECTED.get(words[0], ()))
    released = RELEASED["json"][line] | ({"statistic": "total"} if words[1] in TOTALS else {})
    found = rainbow_json(*words)
    if words[0] == "compare":
        # The recommended answer is a further row: picking one classical model held the truth too seldom.
        found["models"] = [row for row in found["models"] if not row["recommended"]]
        free.add("recommended")
        # And so is the generalised normal, which release 1 did not have.
        found["models"] = [row for row in found["models"] if row["model"]["distribution"] != "gennormal"]
    assert not list(differences(released, found, free))


@pytest.mark.parametrize("line", RELEASED["csv"])
def test_csv_columns_keep_their_names_and_places(line):
    assert csv_heading(line).startswith(RELEASED["csv"][line])


@pytest.mark.parametrize("command", RELEASED["flags"])
def test_flags(command):
    assert set(RELEASED["flags"][command]) <= set(flags_of(command))


@pytest.mark.parametrize("walk", RELEASED["keys"])
async def test_keys_keep_their_actions(walk):
    assert RELEASED["keys"][walk].items() <= (await keys_after(walk)).items()

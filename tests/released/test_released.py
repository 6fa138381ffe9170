"""What a release offered keeps working: its flags, keys, CSV headings, JSON keys, numbers and stored files.

These figures are our own, on purpose: they hold the results still, and other tests say that they are right.
"""

import json
import shlex
from pathlib import Path

import pytest

from tests.commands import rainbow_json
from tests.released.record import batch_rows, csv_heading, flags_of, grid_variables, keys_after, saved_files

RELEASES = {
    number: json.loads((Path(__file__).parent / f"release-{number}.json").read_text(encoding="utf-8"))
    for number in (1, 2)
}
# Sentences may be reworded, so only their type is held.
PROSE = {"warnings", "notes", "recommendation", "basis"}
# For a release and a command, the keys whose values were wrong, and why.
CORRECTED = {
    (1, "irrigation"): {"season_need": "It took every decade of a season to be dry, or wet, at once."},
    (2, "region"): dict.fromkeys(("lower", "upper", "standard_error"), "Pooling widened the bounds."),
    (2, "trend"): dict.fromkeys(
        ("lower", "upper", "standard_error"), "They allowed neither for a growing spread nor for persistence."
    ),
}
# Samples that did not say what their values are, and now do.
TOTALS = ("bombay-october", "bombay-september", "bombay-total", "nile")


@pytest.fixture(autouse=True)
def in_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def recorded(part):
    """Run a test on every entry of this part of the records, as `release`, `line` and `old`."""
    cases = [
        pytest.param(number, line, old, id=f"{number}: {line}")
        for number, record in RELEASES.items()
        for line, old in record.get(part, {}).items()
    ]
    return pytest.mark.parametrize(("release", "line", "old"), cases)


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


@recorded("json")
def test_json(release, line, old):
    words = shlex.split(line)
    free = PROSE | set(CORRECTED.get((release, words[0]), ()))
    found = rainbow_json(*words)
    if release == 1 and words[1] in TOTALS:
        old = old | {"statistic": "total"}
    if release == 1 and words[0] == "compare":
        # The recommended answer is a further row: picking one classical model held the truth too seldom.
        found["models"] = [row for row in found["models"] if not row["recommended"]]
        free.add("recommended")
        # And so is the generalised normal, which release 1 did not have.
        found["models"] = [row for row in found["models"] if row["model"]["distribution"] != "gennormal"]
    if words[0] == "trend":
        # The models whose spread grows with their level are further rows.
        del found["models"][len(old["models"]) :]
        for before, now in zip(old["models"], found["models"], strict=True):
            # A falling scale was carried past the record, which made its values too low.
            if "--at-year" in words and before["scale"]:
                pairs = zip(before["estimates"], now["estimates"], strict=True)
                assert all(was["value"] <= new["value"] for was, new in pairs)
                now["estimates"] = before["estimates"]
    assert not list(differences(old, found, free))
    if words[0] == "region":
        # Only the pooled bounds were corrected.
        own = [[site["own_estimates"] for site in result["sites"]] for result in (old, found)]
        assert not list(differences(*own, ()))


@recorded("csv")
def test_csv_columns_keep_their_names_and_places(release, line, old):
    assert csv_heading(line).startswith(old)


@recorded("flags")
def test_flags(release, line, old):
    assert set(old) <= set(flags_of(line))


@recorded("keys")
async def test_keys_keep_their_actions(release, line, old):
    assert old.items() <= (await keys_after(line)).items()


@recorded("batch")
def test_a_batch_keeps_its_columns_and_numbers(release, line, old):
    found = batch_rows(line)
    # The manual says that the form of the fingerprint, which comes last, may change.
    kept = [name for name in old[0] if name != "fingerprint"]
    assert list(found[0])[: len(kept)] == kept
    assert not list(differences(old, found, PROSE | {"fingerprint"}))


@recorded("netcdf")
def test_a_grid_keeps_its_variables(release, line, old):
    assert not list(differences(old, grid_variables(line), ()))


@recorded("saved")
def test_saved_files_open_whole(release, line, old):
    for name, text in old["files"].items():
        Path(name).write_bytes(text.encode("latin-1"))
    found = rainbow_json("series", "saved.DTA")
    assert not list(differences(old["series"], found, {"warnings"}))
    assert set(old["series"]["warnings"]) <= set(found["warnings"])


@recorded("saved")
def test_the_original_rainbow_is_given_the_same_file(release, line, old):
    assert saved_files(line)["files"]["saved.DTA"] == old["files"]["saved.DTA"]

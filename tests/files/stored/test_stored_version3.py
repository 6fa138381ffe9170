"""Files as version 3 wrote them. Every later release must open them whole: never edit the fixtures."""

import tomllib
from dataclasses import replace
from pathlib import Path

import pytest

from rainbow_tui.engine.notices import notice_from_text
from rainbow_tui.engine.yearly.series import Resolution, Series
from rainbow_tui.files.stored.document import Document, open_dta, save_document
from rainbow_tui.files.stored.drafts import Draft

FIXTURES = Path(__file__).parent / "version3"
WARNINGS = (
    notice_from_text("cut_season", "grave", "The season is cut", "It is {cut}."),
    "The gauge was moved.",
)
SERIES = Series(
    2001,
    (21.5, 45, None, 77.25),
    "Synthetic gauge",
    "mm",
    "max",
    (),
    WARNINGS,
    None,
    Resolution("rain", 1440, 2880),
)


def assert_whole(series):
    assert series == SERIES
    kinds = [(each.code, each.severity) for each in series.warnings]
    assert kinds == [("cut_season", "grave"), ("unclassified", "caution")]
    assert series.warnings[0].headline == "The season is cut"


def test_a_sidecar_with_notices_opens_whole():
    assert_whole(open_dta(FIXTURES / "gauge.DTA").series)


def test_a_draft_with_notices_opens_whole_and_is_written_again():
    draft = Draft()
    draft.write(Draft(FIXTURES / "draft.json").read()[0])
    assert_whole(draft.read()[0].series)
    draft.discard()


@pytest.mark.parametrize(
    ("changes", "version"),
    [({"resolution": None}, 3), ({"warnings": ()}, 3), ({"resolution": None, "warnings": WARNINGS[1:]}, 1)],
)
def test_a_sidecar_that_needs_no_new_key_keeps_its_version(tmp_path, changes, version):
    save_document(Document(replace(SERIES, **changes)), tmp_path / "a.DTA")
    assert tomllib.loads((tmp_path / "a.DTA.toml").read_text(encoding="utf-8"))["version"] == version

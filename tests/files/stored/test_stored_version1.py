"""Files as version 1 wrote them. Every later release must open them whole: never edit the fixtures."""

import shutil
from pathlib import Path

from rainbow_tui.engine.settings import Model, Request, Selection, Settings
from rainbow_tui.engine.yearly.series import Series
from rainbow_tui.files.disk.folders import program_folder
from rainbow_tui.files.stored.document import open_dta, save_document
from rainbow_tui.files.stored.drafts import stored_drafts

FIXTURES = Path(__file__).parent / "version1"
SERIES = Series(
    2001,
    (21.5, None, 0.1 + 0.2, 140, 0.00001, 77.25),
    "Synthetic gauge, Liège, yearly maximum of daily rain",
    "mm",
    "max",
    ("Made up for a test.",),
    ("2002 was left out.",),
)
SETTINGS = Settings(
    Selection(from_year=2001, to_year=2005, exclude=(2003,), nil=10, split_year=2003, part="second"),
    Model("gumbel", "moments", "boxcox", constant=0.5, position="hazen", boxcox_lambda=0.25, group_size=6),
    Request(exceedance=(10, 2.5), return_periods=(100,), tail="low", confidence=90, resamples=500, seed=7),
)
CODES = ("2", "1", "4", "1", "0")


def test_a_dta_file_and_its_sidecar_open_whole():
    document = open_dta(FIXTURES / "gauge.DTA")
    assert (document.without_remarks().series, document.settings, document.codes) == (SERIES, SETTINGS, CODES)
    assert [remark[:19] for remark in document.remarks] == ["The codes 2 1 4 1 0"]


def test_the_dta_file_is_written_back_byte_for_byte(tmp_path):
    save_document(open_dta(FIXTURES / "gauge.DTA"), tmp_path / "copy.DTA")
    assert (tmp_path / "copy.DTA").read_bytes() == (FIXTURES / "gauge.DTA").read_bytes()


def test_a_draft_opens_whole():
    (program_folder("state") / "drafts").mkdir(parents=True)
    shutil.copy(FIXTURES / "draft.json", program_folder("state") / "drafts" / "1-0.json")
    (draft,) = stored_drafts()
    document, _ = draft.read()
    assert (document.series, document.settings, document.codes) == (SERIES, SETTINGS, CODES)
    assert document.path == Path("/data/gauge.DTA")
    assert document.fingerprint == open_dta(FIXTURES / "gauge.DTA").fingerprint

"""A screen points to its own rows, where a message names a flag."""

import pytest

from rainbow_tui.tui.screens.common.wording import AFTER_IMPORT, ON_APPLICATION, ON_IMPORT, on_screen
from tests.tui.pilot import running


@pytest.mark.parametrize(
    ("rows", "message", "shown"),
    [
        (ON_IMPORT, "Allowing 5 % (--max-missing 5) would", "Allowing 5 % ('Most missing' on page 3) would"),
        (ON_IMPORT, "use --unit '0.1 mm'.", "use 'Unit' on page 2 (set to '0.1 mm')."),
        (ON_IMPORT, "use --missing=-99.9.", "use 'Missing codes' on page 2 (set to -99.9)."),
        (AFTER_IMPORT, "left out (see --keep-flagged)", "left out ('Flagged values' on Import page 2)"),
        (ON_APPLICATION, "A higher --max-missing lets in", "A higher 'Most missing' on page 1 lets in"),
        (ON_APPLICATION, "Use --step month, or", "Use 'Periods' on page 1 (set to month), or"),
        (ON_IMPORT, "rain--unit.csv has --no-such-flag", "rain--unit.csv has --no-such-flag"),
    ],
)
def test_a_flag_becomes_a_row(rows, message, shown):
    assert on_screen(message, rows) == shown


async def test_the_row_that_a_warning_names_is_on_that_page(data):
    async with running(data / "synthetic-daily.csv", size=(160, 30)) as user:
        assert "('Most missing' on page 3) would bring it back" in user.words
        await user.press("3")
        assert user.line_with("› Most missing")
        await user.press("a", "f")
        assert "'Correction' on page 1" in user.words and "--" not in user.text
        await user.press("1")
        assert user.line_with("  Correction  ")

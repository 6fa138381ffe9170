"""A newcomer types in fifteen years from paper, corrects a slip, saves, and opens the file again."""

import pytest

from tests.tui.pilot import running

# Synthetic. The record of 2003 is missing, and 2005 is first typed as 7120.
PAPER = [
    "812",
    "640,5",
    "905",
    "",
    "1022",
    "712",
    "688",
    "930",
    "1104",
    "577",
    "843",
    "760",
    "991",
    "705",
    "868",
]


@pytest.mark.slow
async def test_fifteen_years_from_paper(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    async with running() as user:
        await user.press("d", "n", *"2000", "enter", "enter")
        for value in PAPER:
            user.send(*value.replace("712", "7120"), "enter")
        await user.settle()
        assert "new" in user.line_with("› 2015") and "missing" in user.line_with("  2003 ")
        assert "7120" in user.line_with("  2005 ")

        await user.press("ctrl+g", *"2005", "enter", "backspace", "enter")
        assert " 712 " in user.line_with("  2005 ")
        await user.press("ctrl+s", *"gauge", "enter")
        assert "Saved" in user.text and "(not saved)" not in user.text
        await user.press("ctrl+q")
        assert user.app.return_code == 0

    values = [text.replace(",", ".") or "-999" for text in PAPER]
    header, *lines = (tmp_path / "gauge.DTA").read_text().splitlines()
    assert header == "gauge                        1 0 3 1 0 0.0 0.0"
    assert list(map(float, lines)) == list(map(float, [2000, 2014, *values]))

    async with running() as user:
        assert "Recover" not in user.text
        await user.press("d", "enter")
        assert "gauge.DTA" in user.lines[0] and "Frequency analysis" in user.text
        # The 14 values add up to 11557.5.
        assert "14 values: mean 826 mm" in user.words and "Missing: 2003" in user.words
        assert user.app.document.series.unit == "mm"

"""Each answer to the reader's questions can be given on the import screen."""

import pytest

from tests.files.values.test_codes import RAIN, coded
from tests.tui.pilot import running
from tests.tui.screens.test_import import written


@pytest.mark.parametrize(
    ("keys", "row", "each"),
    [((), "Missing codes", None), (("down",), "Trace codes", 0), (("down", "down"), "Real values", -1)],
)
async def test_a_code_is_missing_a_trace_or_real(tmp_path, keys, row, each):
    async with running(written(tmp_path, coded("-1"))) as user:
        assert "The value -1 stands 15 times" in user.words and "--" not in user.words
        await user.press(*keys, "enter", "2")
        assert "-1" in user.line_with(row)
        await user.press("1", "enter")
        total = None if each is None else RAIN[365:].sum() - RAIN[400:700:20].sum() + 15 * each
        assert user.app.document.series.values[1] == pytest.approx(total)


async def test_names_in_turn_can_be_one_gauge(tmp_path):
    rows = "".join(f"{'Old' if year < 1974 else 'New'},{year},{year - 1200}\n" for year in range(1971, 1977))
    async with running(written(tmp_path, "Name,Year,Rain\n" + rows)) as user:
        assert "they are one gauge" in user.words
        await user.press("down", "down", "enter")
        assert "6 values" in user.text and "all" in user.line_with("Station")

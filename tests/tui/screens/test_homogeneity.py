import pytest

from tests.tui.pilot import running, write_series


@pytest.mark.slow
async def test_the_nile_break_goes_into_settings_with_one_key(data):
    async with running(data / "nile.DTA") as user:
        await user.press("h")
        assert "Not homogeneous: the mean shifts after 1898" in user.words
        await user.press("2")
        assert user.line_with("Buishand Q").split()[-6:] == ["2.967", "<0.001", *["reject"] * 3, "1898"]
        await user.press("3")
        assert "mean 1098" in user.text and "mean 850" in user.text

        await user.press("p")
        assert "1898" in user.line_with("Split after")
        assert "the second period, 1899-1970" in user.line_with("›")
        await user.press("left")
        assert "28 values: mean 1098" in user.text
        await user.press("right", "escape")
        assert "Not homogeneous" not in user.text
        await user.press("f")
        assert "1899-1970 (second period) · n = 72" in user.text


async def test_a_sound_record_is_split_but_kept_whole_and_shows_all_three_critical_lines(data):
    async with running(data / "bombay-total.DTA") as user:
        await user.press("h")
        legend = user.line_with("99 %").split()
        pens = [legend[legend.index(percent) - 1][0] for percent in ("90", "95", "99")]
        plot = [line for line in user.lines if "│" in line or "┤" in line]
        assert all(sum(pen * 2 in line for line in plot) == 2 for pen in pens)
        await user.press("p")
        assert "the whole period" in user.line_with("›")


async def test_splitting_a_part_again_never_brings_the_other_part_back(data):
    async with running(data / "nile.DTA") as user:
        await user.press("h", "p", "escape", "p")
        assert "the whole period, 1899-1970" in user.line_with("›")


async def test_a_record_too_short_to_test_has_a_command_and_no_report(tmp_path):
    async with running(write_series(tmp_path, [1, 2, 4])) as user:
        await user.press("h", "l")
        assert "rainbow homogeneity" in user.words
        await user.press("escape", "r")
        assert "There is no result to report. There are only 3 values" in user.words

import re

import pytest

from tests.tui.pilot import running, write_series


def table(user):
    """The cells of each row of the probability table, by its exceedance."""
    rows = [line.split() for line in user.lines if re.match(r" +[\d.]+ +[\d.]+ +\S+ +\S+", line)]
    return {row[0]: row[1:] for row in rows}


def values(user):
    return [cells[1] for cells in table(user).values()]


@pytest.mark.slow
async def test_bombay_october_from_the_browser_to_table_6_of_raes_2004(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    async with running() as user:
        await user.press("d", "/", *"october", "enter")
        assert "bombay-october.DTA" in user.lines[0]
        await user.press("s", "n", "1", "0", "enter", "escape")
        await user.press("f", "1", "down", "down", "enter", *"log", "enter", "4")
        assert values(user) == ["164", "105", "75", "56", "41", "29", "18", "nil", "nil"]
        assert "nil ≤ 10" in user.text


async def test_keys_typed_in_one_burst_do_the_same(data):
    async with running(data / "bombay-october.DTA") as user:
        user.send("s", "n", "1", "0", "enter", "escape", "f", "t", "t", "t", "4")
        await user.settle()
        assert values(user)[:3] == ["164", "105", "75"]


@pytest.mark.slow
async def test_one_key_steps_the_model_and_the_plot_follows(data):
    async with running(data / "bombay-total.DTA") as user:
        await user.press("f")
        normal = user.lines
        assert re.search(r"Normal, regression: R² 0\.9[78]", user.text)
        assert all(re.search(rf"\b{percent}┤", user.text) for percent in (1, 10, 50, 90, 99))
        await user.press("d")
        assert "Log-normal, regression" in user.text
        assert user.lines[6:20] != normal[6:20]
        await user.press("D", "t")
        assert "Normal + square root" in user.text
        await user.press("T")
        assert user.lines == normal


@pytest.mark.slow
async def test_uccle_by_gumbel_at_typed_probabilities_gives_table_7(data):
    async with running(data / "uccle.DTA") as user:
        await user.press("f", "1", "enter", *"gum", "enter", "4", "e")
        await user.enter("5, 10, 20, 50")
        assert values(user) == ["62.1", "54.9", "47.3", "35.9"]
        lower, upper = map(float, table(user)["5"][2:4])
        assert lower < 62.1 < upper
        await user.press("y")
        await user.enter("0.5")
        assert "A return period must be above 1" in user.words
        await user.enter("10 1000")
        assert list(table(user)) == ["10", "0.1"]
        assert "*" in table(user)["0.1"] and "*" not in table(user)["10"]


@pytest.mark.slow
async def test_a_choice_that_makes_no_sense_shows_its_reason_and_cannot_be_taken(data):
    async with running(data / "uccle.DTA") as user:
        await user.press("f", "1", "enter", *"gamma", "enter", "down", "enter", *"regr", "enter")
        assert "no probability paper makes it straight" in user.words
        await user.press("escape")
        assert "maximum likelihood" in user.line_with("Method")


@pytest.mark.slow
@pytest.mark.parametrize("options", [{}, {"ascii_only": True, "size": (160, 50)}])
async def test_every_page_and_view_shows_its_result_the_settings_and_its_own_help(data, options):
    pages = {
        "1": ["Plotting position"],
        "2": ["Exceedance (%)", "Linear axes", "Return period", "Non-exceedance", "predicted"],
        "3": ["Years in each class", "on these classes"],
        "4": ["Upper", "Rank"],
        "5": ["Kolmogorov-Smirnov"],
        "6": ["Parameters"],
        "7": ["AIC", "Return period", "L-kurtosis"],
    }
    async with running(data / "bombay-september.DTA", **options) as user:
        await user.press("s", "down", "down", "enter", *"1961", "enter", "escape", "f")
        helps = set()
        for page, views in pages.items():
            await user.press(page)
            for expected in views:
                assert expected.lower() in user.text.lower()
                assert "excluded 1961" in user.text
                assert user.lines[-1].endswith("? Help  Esc Back")
                assert user.text.isascii() == bool(options)
                await user.press("v")
            await user.press("?")
            helps.add(user.words.partition("Help: ")[2][:150])
            await user.press("escape")
        assert len(helps) == len(pages) and "" not in helps


@pytest.mark.slow
async def test_compare_ranks_overlays_and_adopts(data):
    async with running(data / "uccle.DTA", size=(100, 36)) as user:
        await user.press("f", "7", "o", *"rmse", "enter")
        start = user.lines.index(user.line_with("›"))
        end = user.line_with("RMSE").index("RMSE") + len("RMSE")
        errors = [float(line[:end].split()[-1]) for line in user.lines[start : start + 15]]
        assert errors == sorted(errors)

        await user.press("down", "down")
        model = re.split(r"  +", user.line_with("›").lstrip(" ›"))[0]
        await user.press("space", "v")
        assert user.line_with(model).endswith(model) and "● observed" in user.text
        await user.press("v", "v", "down", "down", "enter")
        assert "Probability plot" in user.lines[0]
        assert user.line_with("R²").strip().lower().startswith(model.lower())


@pytest.mark.parametrize("series", [[5] * 20, [7], [3, None, 1, None], [0] * 12])
async def test_values_that_allow_no_fit_get_a_sentence_on_every_page(tmp_path, series):
    async with running(write_series(tmp_path, series)) as user:
        for keys in ("f", "1", "4", "7", "escape h"):
            await user.press(*keys.split())
            assert re.search(r"needs|equal|nil", user.words)
            assert "R²" not in user.text and "omogeneous" not in user.text


async def test_a_tall_screen_draws_the_curve_under_the_table_and_a_bad_fit_points_on(data):
    async with running(data / "uccle.DTA", size=(120, 40)) as user:
        await user.press("f", "4")
        assert "does not fit" in user.words and "Try v on the menu." in user.words
        assert user.line_with("Non-exc.") and user.line_with("Return period (years)") and "▼" not in user.text


@pytest.mark.slow
async def test_the_plot_stands_under_the_rows_of_the_model_on_a_screen_of_middling_height():
    async with running(size=(100, 32)) as user:
        await user.press("f", "1")
        assert "Plotting position" in user.text and "observed" in user.text

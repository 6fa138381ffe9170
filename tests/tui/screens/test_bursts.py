"""Keys that arrive at once end where the same keys do one by one. Only a burst can race with a worker."""

from dataclasses import replace
from pathlib import Path

import pytest

from rainbow_tui.engine.settings import Request
from rainbow_tui.files.read_options import ReadOptions
from rainbow_tui.inputs.opening import open_file
from tests.records import made_up_rain, write_record
from tests.tui.pilot import running

_NAMED_KEYS = ("enter", "escape", "down", "right", "space", "pagedown", "tab")


def keys_of(words):
    """Any word but a key's name is typed letter by letter."""
    return [key for word in words.split() for key in ([word] if word in _NAMED_KEYS else word)]


@pytest.fixture
def record(tmp_path):
    rain = made_up_rain(10)
    return write_record(tmp_path / "record.csv", rain_mm=rain, ET0_mm=3 + rain / 50)


async def last_screen(words, burst, start=None, document=None):
    async with running(start) as user:
        if document:
            settings = replace(document.settings, request=Request(resamples=100))
            user.app.set_document(replace(document, settings=settings))
            await user.settle()
        if burst:
            user.send(*keys_of(words))
            await user.settle()
        else:
            await user.press(*keys_of(words))
        return user.text


async def assert_same_ending(words, expected, **opened):
    burst = await last_screen(words, True, **opened)
    assert burst == await last_screen(words, False, **opened)
    assert expected in " ".join(burst.replace("│", " ").split())


@pytest.mark.slow
@pytest.mark.parametrize(
    ("sample", "words", "expected"),
    [
        ("uccle", "v y 25 enter 1 2", "The 25-year value"),
        ("uccle", "a e e 60 enter tab", "60 mm is"),
        ("usgs-big-sandy", "a b f 1897 enter 25000 enter f 1919 enter 21000 enter d", "In 1897"),
        ("uccle", "f d d t 4 v v y 25 enter 5", "Goodness of fit"),
        ("uccle", "f !", "reject it at the 5 % level"),
        ("uccle", "f 7 down space down space down enter 4", "Probability table"),
        ("nile", "h 3 p right right escape 1", "n = 28"),
    ],
    ids=["design", "event", "flood", "frequency", "late warnings", "compare", "homogeneity"],
)
async def test_a_burst_on_a_yearly_series(sample, words, expected):
    await assert_same_ending(words, expected, document=open_file(sample))


@pytest.mark.slow
@pytest.mark.parametrize(
    ("words", "expected"),
    [
        ("a s y 20 enter 2 3", "The 20-year value"),
        ("a i p 1jun enter 2", "planted on 1 Jun"),
        ("a f e 1d,2d enter y 25 enter 4", "The 25-year rain in 1d"),
        ("a p + + + - 3", "The 100-year level"),
    ],
    ids=["dependable", "irrigation", "idf", "peaks"],
)
async def test_a_burst_on_a_dated_record(record, words, expected):
    await assert_same_ending(words, expected, document=open_file(record, ReadOptions(column="rain_mm")))


@pytest.mark.slow
async def test_a_burst_names_the_unclear_columns_of_a_table(stations):
    document = open_file(stations / "uccle_annmax.csv", ReadOptions(column="day"))
    await assert_same_ending("a f enter 10min enter enter 1min enter 4", "4 durations", document=document)


async def test_a_page_key_typed_ahead_moves_by_the_height_of_the_new_page():
    async with running(Path("uccle")) as user:
        await user.press("f", "1", "pagedown")
        one_by_one = user.line_with("›")
        await user.press("escape", "f")
        user.send("1", "pagedown")
        await user.settle()
        assert user.line_with("›") == one_by_one


@pytest.mark.slow
async def test_a_burst_on_the_import_screen():
    words = "p jul enter s max enter d 3 enter 1 4"
    await assert_same_ending(words, "July 3-day maximum", start=Path("synthetic-daily"))

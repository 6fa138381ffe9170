"""One service is never taken for another, nor a plain table for a service."""

import contextlib

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from rainbow_tui.engine.errors import RainbowError
from rainbow_tui.files.importing.load import load_file
from rainbow_tui.files.services.recognition import SERVICES
from rainbow_tui.files.stored.housekeeping import FileType, file_type_of
from tests.files.services import test_crop_models, test_noaa, test_rivers, test_usgs, test_weather
from tests.files.tables.test_tables import DATED_FILES, HOURLY_FILES, YEARLY_FILES
from tests.imports import imported

SEEDS = [
    text
    for module in (test_crop_models, test_noaa, test_rivers, test_usgs, test_weather)
    for text in module.SEEDS
]
LOOKALIKES = [
    "Estacao;Data;Hora;Precipitacao\nA;13/01/2001;0100;1\nA;13/01/2001;0200;2\n",
    "YYYY-MM-DD;hh:mm;Value\n2001-01-01;01:00;1\n2001-01-01;02:00;2\n",
    "Rain\n1 Kano\n=====\n1971 5\n1972 6\n",
    "a\nb\nc\nYear  N  Rain\n1971 12 10.5\n1972 13 11.5\n",
    "30001 19710421 5\n30001 19720421 6\n",
    "19710101 5\n19710102 6\n19710103 7\n",
    "year day maxt mint rain\n2001 1 5 3 2\n2001 2 5 3 2\n2001 3 5 3 2\n",
]


def claims(text):
    return [service.name for service in SERVICES if service.begins and service.begins(text)]


def test_no_two_layouts_begin_alike():
    assert max(len(claims(text)) for text in SEEDS) == 1


def test_plain_tables_are_of_no_service():
    for text in (*YEARLY_FILES.values(), *DATED_FILES.values(), *HOURLY_FILES.values(), *LOOKALIKES):
        assert not claims(text), text
    for text in LOOKALIKES:
        assert load_file("t.txt", content=text.encode()).origin is None, text


@pytest.mark.parametrize("suffix", ["PLU", "ETo", "WTH", "met", "pcp", "AM", "op", "cli", "pen", "CRM"])
def test_their_files_are_listed(suffix):
    assert file_type_of(f"station.{suffix}") is FileType.TABLE


@pytest.mark.slow
@settings(max_examples=150)
@given(
    st.sampled_from(SEEDS),
    st.integers(0, 500),
    st.integers(0, 40) | st.just(10_000),
    st.sampled_from(["", "\n", " ", "0", "99999", "-", ",", "@", "²"]),
)
def test_damage_gives_a_series_or_a_message(text, at, length, piece):
    at %= len(text)
    with contextlib.suppress(RainbowError):
        assert imported(text[:at] + piece + text[at + length :]).values

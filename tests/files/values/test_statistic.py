"""A yearly table says in its own words whether it holds maxima, minima, totals or means."""

import pytest

from rainbow_tui.engine.dated.derivation import Derivation
from rainbow_tui.files.importing.load import import_series
from rainbow_tui.files.read_options import ReadOptions

ROWS = [(1991, 47.5), (1992, ""), (1993, 42.0), (1994, 61.2)]


def series(head, tail="", name="a.csv", statistic=None, **reading):
    text = head + "\n" + "".join(f"{year},{value}{tail}\n" for year, value in ROWS)
    return import_series(name, ReadOptions(**reading), Derivation(statistic), content=text.encode())[0]


HEADINGS = {
    "max": "Annual peak flow (m3/s)|Annual maximum 15-minute rain (mm)|Max 10 min rain|Q_peak_cfs|Qmax|Max"
    "|Rain (annual max)|Débit de pointe|Pluie journalière maximale|Caudal medio diario máximo anual"
    "|Vazão máxima (m3/s)|Hujan harian maksimum|Jahreshöchstabfluss|Portata massima|Rx1day|Pmax24h"
    "|Maximum 3-day total (mm)|Peak (m3/s)",
    "min": "7-day minimum flow (m3/s)|Annual minimum 7-day mean flow|Débit d'étiage|Qmin|Low flow"
    "|Vazão mínima",
    "total": "Total (mm)|Annual total rainfall|Cumul annuel|Jumlah Tahunan|Jahressumme|Precipitación total",
    "mean": "Mean flow|Débit moyen annuel|Caudal medio|Annual mean temperature",
    None: "Rain|tmin|min|Tmax|Maximum temperature|10 min rain|Rain 30min|Peak Hill|Pointe-Noire|Media Luna"
    "|Mean of monthly maxima|Max minus min flow|Level above mean sea level|Value (mm)",
}


@pytest.mark.parametrize(
    ("heading", "statistic"), [(text, name) for name, texts in HEADINGS.items() for text in texts.split("|")]
)
def test_heading(heading, statistic):
    found = series(f"Year,{heading}")
    assert found.statistic == statistic
    assert any("going by the heading" in note for note in found.notes) == bool(statistic)


@pytest.mark.parametrize(
    ("word", "statistic"), [("maximum", "max"), ("minimum", "min"), ("total", "total"), ("mean", "mean")]
)
def test_constant_column(word, statistic):
    found = series("Year,Value (mm),Statistic", f",{word}", name="peaks.csv")
    assert (found.statistic, found.unit, found.values) == (statistic, "mm", (47.5, None, 42.0, 61.2))
    assert "going by the column 'Statistic'" in found.notes[-1]
    assert not found.warnings


def test_title():
    assert series("Annual maximum rainfall at Kano\nYear,mm").statistic == "max"
    assert series("Annual maximum flow\nYear,Rain").statistic is None
    assert series("Highest rainfall: 61.2 mm\nYear,Rain").statistic is None
    assert series("Annual maximum rainfall\nYear,Rain,Max", ",3", column="Rain").statistic is None


def test_file_name_counts_last_and_is_named():
    assert "the file's name alone" in series("Year,Prec", name="kano_annmax.csv").notes[-1]
    assert series("Year,Total", name="kano_annmax.csv").statistic == "total"
    assert series("Year,Annual rain", name="max_rain.csv").statistic is None
    assert series("Year,Rain", name="max.csv").statistic is None


def test_what_is_typed_wins():
    found = series("Year,Annual peak flow", statistic="mean")
    assert found.statistic == "mean"
    assert "seems to hold each year's maximum" in found.warnings[0]
    assert not any("going by" in note for note in found.notes)


@pytest.mark.parametrize(
    ("name", "column", "statistic"),
    [
        ("b17c_orestimba_creek.csv", None, "max"),
        ("fort_collins_annmax.csv", None, "max"),
        ("potomac_peaks.csv", None, "max"),
        ("uccle_annmax.csv", "tmin", "max"),
        ("uccle_annmax.csv", "min", "max"),
        ("nile.csv", None, None),
    ],
)
def test_real_files(stations, name, column, statistic):
    assert import_series(stations / name, ReadOptions(column, duplicates="max"))[0].statistic == statistic

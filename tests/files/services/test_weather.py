"""INMET, the SMN, SILO, and the less common files of DWD and POWER. The lines written here are synthetic."""

import numpy as np
import pytest

from rainbow_tui.files.importing.load import load_file
from tests.files.services.synthetic import content, said, series
from tests.imports import question, read

NAN = np.nan
DAYS = list(enumerate((2.5, None, 0.2), 13))
HOURS = "PRECIPITAÇÃO TOTAL, HORÁRIO (mm);PRESSAO (mB);\n"
AUTOMATIC = "REGIAO:;S\nESTACAO:;ALGURES\nLATITUDE:;-28,931353\nDATA DE FUNDACAO:;28/09/08\n"


def days(line, missing):
    return "".join(line.format(day, missing if rain is None else rain) for day, rain in DAYS)


DAILY = [
    (
        "INMET",
        "Estacao;Data;Hora;Precipitacao;TempMaxima;\n"
        + days("1;{0}/01/2001;0000;;30;\n1;{0}/01/2001;1200;{1};;\n", ""),
    ),
    (
        "INMET",
        "Nome: ALGURES\nLatitude: -31,78\nData Inicial: 1925-12-31\n\n"
        "Data Medicao;EVAPORACAO DO PICHE, DIARIA(mm);PRECIPITACAO TOTAL, DIARIO (AUT)(mm);\n"
        + days("2001-01-{};4,5;{};\n", "null").replace("0.", ".").replace(".", ","),
    ),
    (
        "SMN Mexico",
        " NOMBRE     : ALGUNO \nFECHA\t\tPRECIP\tEVAP\tTMAX\tTMIN\n\t\t(mm)\t(mm)\t(°C )\t(°C)\n"
        + days("2001-01-{}\t{}\t4\t26\tNULO\n", "NULO"),
    ),
    (
        "SMN Mexico",
        "           PRECIP  EVAP   TMAX   TMIN\n  FECHA     (MM)   (MM)   (°C)   (°C)\n"
        + days("{}/01/2001  {}   Nulo    24     12\n", "Nulo")
        + "------------\n",
    ),
    (
        "SILO",
        '"17701231" 365 31/12/1770 9999.9 999\n" Notes"\nDate Day Date2 Rain Srn Evap Sev FAO56\n'
        "(yyyymmdd) () (ddmmyyyy) (mm) () (mm) () (mm)\n"
        + days("200101{0} {0} {0}-01-2001 {1} 25 4 0 3\n", 9999.9),
    ),
    (
        "SILO",
        "station,YYYY-MM-DD,daily_rain,daily_rain_source,metadata\n" + days('1,2001-01-{},  {},0,""\n', ""),
    ),
]
HOURLY = [
    f"{AUTOMATIC}Data;Hora UTC;{HOURS}" + days("2001/01/01;{}00 UTC;{};1008,4;\n", "").replace(".", ","),
    f"{AUTOMATIC}DATA (YYYY-MM-DD);HORA (UTC);{HOURS}" + days("2001-01-01;{}:00;{};1008;\n", -9999),
    f"Data Medicao;Hora Medicao;{HOURS}" + days("2001-01-01;{}00;{};1008;\n", "null"),
    '"Data";"Hora (UTC)";"Temp. Ins. (C)";"Chuva (mm)"\n' + days('"01/01/2001";"{}00";"22";"{}"\n', ""),
]
SEEDS = [*(text for _, text in DAILY), *HOURLY, content("dwd-1min.txt").decode()[:300]]


@pytest.mark.parametrize(("origin", "text"), DAILY)
def test_daily_layouts(origin, text):
    assert load_file("t.txt", content=text.encode()).origin == origin
    record = read(text)
    assert (record.format_time_at(0), record.unit, record.quantity) == ("2001-01-13", "mm", "rain")
    np.testing.assert_array_equal(record.values, [2.5, NAN, 0.2])


@pytest.mark.parametrize("text", HOURLY)
def test_an_hour_of_inmet_ends_its_step(text):
    record = read(text)
    assert (record.format_time_at(0), record.unit) == ("2001-01-01 12:00", "mm")
    np.testing.assert_array_equal(record.values, [2.5, NAN, 0.2])


@pytest.mark.parametrize("name", ["inmet_bdmep_hhmm.txt", "inmet_bdmep_equal_rows.txt"])
def test_two_readings_a_day_make_a_daily_record(name):
    assert series(name, {"months": (1, 2, 3, 4, 5, 6)}).observed == [(2001, pytest.approx(464.4))]


def test_silo_says_how_much_was_interpolated():
    assert "On 100 % of the days" in said(read(DAILY[4][1]))
    assert not read(DAILY[5][1]).warnings
    assert load_file("t.txt", content=DAILY[4][1].encode()).columns_of("evaporation") == ("FAO56",)


def test_dwd_monthly_maxima_are_not_averaged():
    assert series("dwd-monthly.txt", column="MX_RS").observed == [(2001, 51), (2002, 52), (2003, 53)]


@pytest.mark.slow
def test_a_row_of_dwd_stands_for_each_of_its_minutes():
    assert series("dwd-1min.txt", {"duration": 10}).observed == [
        (2001, pytest.approx(5)),
        (2002, pytest.approx(5)),
    ]
    record = read(content("dwd-1min-gap.txt"))
    assert record.values.size == 2 * 525_600
    assert round(100 * record.missing_count / 525_600) == 8


def test_hourly_power_without_its_header_does_not_say_its_unit():
    assert question(content("power-hourly-noheader.csv")).choices == ("mm/h", "mm/day")
    assert series("power-hourly-noheader.csv", unit="mm/h").observed == [(2001, pytest.approx(402))]


def test_a_typed_rate_or_scale_outranks_the_file():
    text = "NASA/POWER\nPRECTOTCORR  Rain (mm/day)\nYEAR,MO,DY,HR,PRECTOTCORR\n2001,1,1,0,24\n2001,1,1,1,48\n"
    assert read(text).values.tolist() == read(text, unit="mm").values.tolist() == [1, 2]
    assert read(text, unit="mm/h").values.tolist() == [24, 48]
    assert "The file says mm/day; the values are taken as mm/h" in said(read(text, unit="mm/h"))
    assert read(DAILY[2][1], unit="0.1 mm").values[0] == 0.25


def test_smn_saved_from_a_spreadsheet_keeps_its_rain():
    record = read(DAILY[2][1].replace("\t", ","))
    np.testing.assert_array_equal(record.values, [2.5, NAN, 0.2])


@pytest.mark.parametrize("encodings", [("cp1252", "utf-8"), ("utf-8", "cp1252")])
def test_inmet_with_its_accents_mangled(encodings):
    text = HOURLY[0].encode(encodings[0]).decode(encodings[1], errors="replace")
    assert read(text).format_time_at(0) == "2001-01-01 12:00"

"""Stations, units, years and shapes that a file states in its own way."""

from datetime import date

import pytest

from rainbow_tui.engine.dated.derivation import Derivation
from rainbow_tui.engine.errors import RainbowError
from rainbow_tui.files.importing.load import import_series
from tests.files.importing.test_load import workbook
from tests.files.tables.test_hand_kept import by_year, days, each_year, months, text, year_by_month
from tests.files.tables.test_tables import ENGLISH, MONTHS, RAIN, TOTALS, daily
from tests.imports import imported, question, read

INDONESIAN = "Januari Pebruari Maret April Mei Juni Juli Agustus September Oktober Nopember Desember"
GERMAN = "Jän Feb März Apr Mai Juni Juli Aug Sept Okt Nov Dez"
ITALIAN = "Gen Feb Mar Apr Mag Giu Lug Ago Set Ott Nov Dic"


def beside(*tables):
    return text([cell for row in rows for cell in row] for rows in zip(*tables, strict=True))


def monthly(row, head):
    return head + "\n" + text(row(year, month, value) for (year, month), value in MONTHS.items())


DATED = {
    "Indonesian": "Curah hujan\n" + year_by_month(INDONESIAN.split()).replace("Year", "Tahun"),
    "German": "Niederschlag\n" + year_by_month(GERMAN.split()).replace("Year", "Jahr"),
    "Italian": "Pioggia\n" + year_by_month(ITALIAN.split()).replace("Year", "Anno"),
    "Indonesian parts": daily(
        lambda d, v: f"{d.day},{d.month},{d.year},{v},3", "Tanggal,Bulan,Tahun,CH,Suhu\n"
    ),
    "Chinese dates": daily(lambda d, v: f"{d.year}年{d.month}月{d.day}日,{v}", "日期,降水量\n"),
    "Buddhist years": daily(lambda d, v: f"{d.day}/{d.month}/{d.year + 543},{v}"),
    "decades as 1999013": "ID,Rain\nLON,36.1\nLAT,-1.2\n"
    + text([f"{y}{m:02}{k}", v * (k == 2)] for (y, m), v in MONTHS.items() for k in (1, 2, 3)),
    "dates across": text([["Name", "Lat", *RAIN], ["Kano", 12, *RAIN.values()]]),
    "numbered months under a year": each_year(lambda y: [[f"Năm {y}"], ["Ngày", *range(1, 13)], *days(y)]),
    "sums of ten days": each_year(
        lambda y: [[y, *ENGLISH], *days(y)[:10], ["DEC1", *[9] * 12], *days(y)[10:]]
    ),
    "days as Val01": monthly(
        lambda y, m, v: ["Accra", -0.17, y, m, *(row[m] for row in days(y))],
        "Name,Geogr1,Year,Month," + ",".join(f"Val{day:02}" for day in range(1, 32)),
    ),
    "headings two rows tall": daily(
        lambda d, v: f"{d},{20 + v},{v}", "AÑO / MES / DÍA,TEMPERATURA,PRECIPITACIÓN (mm)\n,MAX,TOTAL\n"
    ),
    "notes beside the table": daily(
        lambda d, v: f"{d},{v},," + (f"Note {d:%A}" if d < date(1999, 1, 7) else ""),
        "Tanggal,RR (mm),,ID WMO\n",
    ),
    "months across as 1999-01": text(
        [["Name", *(f"{y}-{m:02}" for y, m in MONTHS)], ["Kenya", *MONTHS.values()]]
    ),
    "Jan Average": monthly(lambda y, m, v: [v, y, f"{ENGLISH[m - 1]} Average"], "Rainfall,Year,Statistics"),
    "a logger's three rows of headings": daily(
        lambda d, v: f"{d} 00:00:00,{12 + v},{v}", "TIMESTAMP,Batt_Min,Rain_Tot\nTS,Volts,mm\n,Min,Tot\n"
    ),
    "1991M01": monthly(lambda y, m, v: [f"{y}M{m:02}", v], "Period,Rain"),
    "31011971": daily(lambda d, v: f"{d:%d%m%Y},{v}"),
    "1011971, no heading": daily(lambda d, v: f"{d.day}{d:%m%Y},{v}", ""),
    "01311971": daily(lambda d, v: f"{d:%m%d%Y},{v}"),
    "1971031": daily(lambda d, v: f"{d:%Y%j},{v}"),
    "1971-031": daily(lambda d, v: f"{d:%Y-%j},{v}"),
    "years side by side": beside(
        *([[y, *[""] * 13], ["Day", *ENGLISH, ""], *([*r, ""] for r in days(y))] for y in TOTALS)
    ),
    "years in the corners": beside(*([[y, *ENGLISH], *days(y)] for y in TOTALS)),
    "years beside one column of days": beside(
        [[""], ["Date"], *([day] for day in range(1, 32))],
        *([[y, *[""] * 11], ENGLISH, *(row[1:] for row in days(y))] for y in TOTALS),
    ),
    "lists of months side by side": beside(
        *([[y, ""], ["Month", "Rain"], *zip(ENGLISH, months(y), strict=True)] for y in TOTALS)
    ),
    "days dated by a title": "Rain 1999-2000\n" + text([value] for value in RAIN.values()),
    "months dated by a title": "Rain, 1999 to 2000\n" + text(map(months, TOTALS)),
    "rows dated by a title": "Rain 1999-2000\n" + text([ENGLISH, *map(months, TOTALS)]),
    "a remark in blocks": monthly(
        lambda y, m, v: [y, m, v, "final" * (y < 2000) or "draft"], "Year,Month,Rain,Status"
    ),
    "a number for each year": monthly(lambda y, m, v: [y - 1998, y, m, v], "No,Year,Month,Rain"),
    "one code, two spellings": monthly(
        lambda y, m, v: ["Kano" + "s" * (y % 2), 65046, y, m, v], "Station,Station ID,Year,Month,Rain"
    ),
    "titles that only go on": each_year(
        lambda y: [["Kano" if y < 2000 else "Continued"], [y, *ENGLISH], *days(y)]
    ),
}


@pytest.mark.parametrize("name", DATED)
def test_layouts(name):
    assert by_year(DATED[name]) == TOTALS
    assert by_year(DATED[name], Derivation(months=(3,))) == {year: MONTHS[year, 3] for year in TOTALS}


PLACES = {1999: "Kano", 2000: "Zaria"}
IN_TURN = {
    "a column of any name": monthly(lambda y, m, v: [PLACES[y], y, m, v], "Wuri,Year,Month,Rain"),
    "codes": monthly(lambda y, m, v: [y + 63_047, y, m, v], "Code,Year,Month,Rain"),
    "joined words": monthly(lambda y, m, v: [y + 63_047, y, m, v], "codigoestacion,ano,mes,valor"),
    "coordinates": monthly(lambda y, m, v: [y - 1987.5, 8.5, y, m, v], "Lat,Lon,Year,Month,Rain"),
    "plain titles": each_year(lambda y: [[PLACES[y]], ["Daily rain"], [y, *ENGLISH], *days(y)]),
    "titles with the year": each_year(lambda y: [[f"{PLACES[y]} {y}"], ["Day", *ENGLISH], *days(y)]),
    "one name, two codes": each_year(
        lambda y: [["Station: Kano", f"Code: {y + 63_047}"], [y, *ENGLISH], *days(y)]
    ),
    "a name between the rows": "Kano\n"
    + daily(lambda d, v: "Zaria\n" * (d == date(2000, 1, 1)) + f"{d},{v}"),
    "sheets": workbook(**{str(y): [[f"Station: {PLACES[y]}"], ["Day", *ENGLISH], *days(y)] for y in TOTALS}),
}


@pytest.mark.parametrize("name", IN_TURN)
def test_stations_that_follow_one_another_are_not_joined_unasked(name):
    content = IN_TURN[name]
    first, second, both = question(content).choices
    assert by_year(content, station=first) == {1999: TOTALS[1999]}
    assert by_year(content, station=second) == {2000: TOTALS[2000]}
    assert by_year(content, station=both) == TOTALS


def test_quantity_and_unit_from_columns():
    found = read(daily(lambda d, v: f"{d},Precipitation,{v / 50},in", "Date,What,Value,Units\n"))
    assert (found.quantity, found.unit) == ("rain", "in")
    assert read(daily(lambda d, v: f"Debit Creek,{d},{v + 1}", "Name,Date,Value\n")).quantity == "unknown"
    with pytest.raises(RainbowError, match="several units: in, mm"):
        read(daily(lambda d, v: f"{d},{v},{'in' if d.year % 2 else 'mm'}", "Date,Rain,Unit\n"))


def test_variables_in_turn_are_not_joined():
    content = monthly(lambda y, m, v: ["CAUDAL" if y % 2 else "NIVEL", y, m, v], "Serie,Year,Month,Valor")
    assert read(content).span == "1999-01 to 1999-12"
    assert question(content, column="Valor").choices == ("CAUDAL", "NIVEL")


@pytest.mark.parametrize(("heading", "unit", "value"), [("0.1 mm", "mm", 254), ("mm", "0.1 mm", 25.4)])
def test_a_typed_unit_wins(heading, unit, value):
    series = imported(f"Year,Rain ({heading})\n1971,254\n1972,300\n", unit=unit)
    assert series.values[0] == value
    assert series.warnings == (f"The file says {heading}; the values are taken as {unit}, not converted.",)


def test_a_summary_beside_a_record_has_its_own_years():
    summary = {date(1999, 1, 1): ",1999,61", date(1999, 1, 2): ",2000,72", date(1999, 1, 3): ",2001,55"}
    content = daily(lambda d, v: f"{d},{v}{summary.get(d, ',,')}", "Date,Rain,Year,Max\n")
    assert question(content).choices == ("Rain", "Max")
    assert by_year(content, column="Rain") == TOTALS
    assert by_year(content, column="Max") == {1999: 61, 2000: 72, 2001: 55}


def test_the_column_beside_the_months_says_what_they_are():
    def table(heading, summary):
        return text([["Year", *ENGLISH, heading], *([y, *months(y), summary(months(y))] for y in TOTALS)])

    assert by_year(table("Max", max)) == {year: max(months(year)) for year in TOTALS}
    assert question(table("Mean", lambda values: sum(values) / 12)).option == "statistic"


def test_dashes_among_zeros_can_be_dry():
    content = daily(lambda d, v: f"{d},{v or ('-' if d.year == 1999 else 0)}")
    assert "If they are dry, use --trace=-." in read(content).warnings[0]
    assert by_year(content, trace=("-",)) == TOTALS


def test_wrapped_values():
    values = [600 + n * n % 97 for n in range(23)]
    rows = [values[at : at + 10] for at in range(0, 23, 10)]
    assert imported(text(rows)).values == tuple(values)
    decades = text([["Year", *range(10)], *([1930 + 10 * n, *row] for n, row in enumerate(rows))])
    assert imported(decades).observed == list(enumerate(values, 1930))


def test_hundreds_of_undated_values_are_not_years_unasked():
    content = "Rain\n" + text([value] for value in RAIN.values())
    assert "731 rows and no years or dates" in str(question(content))
    assert len(imported(content, real=("years",)).values) == 731


def test_a_table_that_leaves_out_most_numbers():
    content = "Year,Rain\n1971,800\n1972,900\n1973,700\n" + text(["", 600 + n] for n in range(30))
    with pytest.raises(RainbowError, match="Only 3 rows could be read as a table, and 30 other"):
        imported(content)


@pytest.mark.parametrize(
    "rows",
    [
        [["Year", *ENGLISH], [1999, *months(1999)]],
        [[1999, *months(1999)]],
        [["Day", *ENGLISH], *days(1999)],
        [["Month", "Rain"], *zip(ENGLISH, months(1999), strict=True)],
        [["Rain in 1999"], ENGLISH, months(1999)],
        [["Month", 1999], *zip(ENGLISH, months(1999), strict=True)],
        [["Year", "Rain"], [1999, TOTALS[1999]]],
    ],
    ids=range(7),
)
def test_one_year_is_a_small_record(rows):
    assert import_series("rain_1999.csv", content=text(rows).encode())[0].observed == [(1999, TOTALS[1999])]

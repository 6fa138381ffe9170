"""Sheets laid out for the eye, and the marks that other programs leave: each gives what was put in."""

import contextlib
from datetime import date

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from rainbow_tui.engine.dated.derivation import Derivation
from rainbow_tui.engine.errors import RainbowError
from rainbow_tui.files.importing.load import import_series
from tests.files.importing.test_load import workbook
from tests.files.tables.test_tables import DAYS, ENGLISH, FRENCH, MONTHS, RAIN, TOTALS, YEARLY, daily, joined
from tests.imports import imported, question, read

LEAP_YEAR = DAYS[365:]
WATER_MONTHS = [*range(10, 13), *range(1, 10)]


def text(rows):
    return "".join(joined(*row) for row in rows)


def by_year(content, *derivation, **reading):
    series = imported(content, *derivation, **reading)
    return {year: value for year, value in enumerate(series.values, series.first_year) if value is not None}


def rain(year, month, day):
    try:
        return RAIN[date(year, month, day)]
    except ValueError:
        return ""


def days(year):
    return [[day, *(rain(year, month, day) for month in range(1, 13))] for day in range(1, 32)]


def months(year, times=1):
    return [times * MONTHS[year, month] for month in range(1, 13)]


def each_year(rows):
    return text(row for year in TOTALS for row in rows(year))


def years_across(label):
    rows = [[label(day), *(rain(year, day.month, day.day) for year in TOTALS), ""] for day in LEAP_YEAR]
    return text([["Day", *TOTALS, 2001], *rows])


def year_by_month(headings, times=1):
    return text([["Year", *headings], *([year, *months(year, times)] for year in TOTALS)])


DATED = {
    "a table a year": each_year(
        lambda y: [
            ["Rain at 1850 m"],
            ["Station : Thiès", "Page", y % 7],
            [f"Année {y}"],
            ["Jour", *FRENCH.split()],
            *days(y),
            ["Total", *months(y)],
            ["Jours de pluie", *[9] * 12],
            [],
        ]
    ),
    "the year in the corner": each_year(lambda y: [[y, *ENGLISH], *days(y)]),
    "days headed Date": each_year(lambda y: [["YEAR", y], ["DATE", *ENGLISH], *days(y)]),
    "headings once": joined("Day", *ENGLISH) + each_year(lambda y: [[y], *days(y)]),
    "months by days": each_year(
        lambda y: (
            [[y], ["Month", *range(1, 32)]]
            + [[name, *(rain(y, m, d) for d in range(1, 32))] for m, name in enumerate(ENGLISH, 1)]
        )
    ),
    "a list of months a year": each_year(
        lambda y: [[f"Year {y}"], ["Month", "Rain"], *zip(ENGLISH, months(y), strict=True)]
    ),
    "rows such as 01-Jan": years_across(lambda day: f"{day.day:02}-{ENGLISH[day.month - 1]}"),
    "rows such as 31/01": years_across(lambda day: f"{day:%d/%m}"),
    "rows dated in the year of typing": years_across(lambda day: day.replace(year=2020)),
    "initials": year_by_month("JFMAMJJASOND"),
    "roman months": year_by_month(["I", "II", "III", "IV", "V", "VI", "VII", "VIII", "IX", "X", "XI", "XII"]),
    "rain after temperature": text(
        [["Year", *(f"{what}_{name}" for what in ("Tmax", "Rain") for name in ENGLISH)]]
        + [[year, *[20] * 12, *months(year)] for year in TOTALS]
    ),
    "rain under temperature": "Temperature\n" + year_by_month(ENGLISH, 3) + "Rain\n" + year_by_month(ENGLISH),
    "day numbers without headings": daily(lambda d, v: f"{(d - date(1899, 12, 30)).days},{v}", ""),
    "day, month, year without headings": daily(lambda d, v: f"{d.day},{d.month},{d.year},{v}", ""),
    "R's row names": daily(lambda d, v: f"{d.toordinal() - 729_754}\t{d}\t{v}", "date\train\n"),
    "a place that sounds like wind": daily(lambda d, v: f"{d},{v}", "date,Windhoek\n"),
    "a place that sounds like flow": daily(lambda d, v: f"{d},{v}", "date,Peak Hill\n"),
}
ROWS = list(YEARLY.items())
YEARLY_FILES = {
    "index of a sorted frame": text([["", "year", "x"], *([n * 3 % 5, *r] for n, r in enumerate(ROWS))]),
    "R's row names": "Year\tRain\n" + "".join(f"{n}\t{y}\t{v}\n" for n, (y, v) in enumerate(ROWS, 1)),
    "ranked": text([["Year", "Rain", "Return period"], *([y, v, 6 / (y - 1970)] for y, v in ROWS)]),
    "sums beside": text([["Year", "Rain", "", "", ""], [*ROWS[0], "", "Mean", 981.2], *ROWS[1:]]),
    "numbered blocks": "No,Year,Q,No,Year,Q\n"
    "1,1971,812.5,4,1974,1457.3\n2,1972,1019.1,5,1975,640.2\n3,1973,977\n",
    "wrapped": "Year,1971,1972,1973\nFlow,812.5,1019.1,977\nYear,1974,1975\nFlow,1457.3,640.2\n",
}


@pytest.mark.parametrize("name", DATED)
def test_dated_layouts(name):
    assert by_year(DATED[name]) == TOTALS
    assert by_year(DATED[name], Derivation(months=(3,))) == {year: MONTHS[year, 3] for year in TOTALS}


@pytest.mark.parametrize("name", YEARLY_FILES)
def test_yearly_layouts(name):
    assert by_year(YEARLY_FILES[name]) == YEARLY


def test_a_single_row():
    assert imported(joined("Flow", *YEARLY.values())).values == tuple(YEARLY.values())


def test_values_that_count_up_are_values():
    assert imported("Year,Flow,Stage\n2000,10,1.3\n2001,11,1.4\n2002,12,1.9\n").values == (10, 11, 12)
    assert question("Year,A,B\n2000,1,1.3\n2001,2,1.4\n2002,3,1.9\n").choices == ("A", "B")


def test_a_sheet_a_year():
    sheets = {f"Rain {year}": [["Day", *ENGLISH], *days(year)] for year in TOTALS}
    assert by_year(workbook(**sheets, Summary=[["Year", "Total"], *TOTALS.items()])) == TOTALS
    assert by_year(workbook(**sheets), sheet="Rain 2000") == {2000: TOTALS[2000]}
    assert question(workbook(**sheets, Copy=[[2000], *sheets["Rain 2000"]])).option == "sheet"
    sheets["Rain 2000"][4][2] = "1o"
    with pytest.raises(RainbowError, match="'1o' on row 5 of sheet Rain 2000"):
        imported(workbook(**sheets))


def test_a_faulty_sheet_is_not_passed_over_for_another():
    faulty = [["Year", "Rain (in)"], *ROWS[:2], ["Year", "Rain (mm)"], *ROWS[2:]]
    with pytest.raises(RainbowError, match="different units"):
        imported(workbook(Notes=[["Altitude", 410]], Data=faulty))
    assert question(workbook(Old=[["Year", "Rain"], *ROWS], Data=faulty)).choices == ("Old", "Data")


@pytest.mark.parametrize(
    "content",
    [
        "Station: Kano\n" + year_by_month(ENGLISH) + "\nStation: Zaria\n" + year_by_month(ENGLISH, 2),
        "Kano\n" + year_by_month(ENGLISH) + "\nZaria\n" + year_by_month(ENGLISH, 2),
        text(
            [["Year", "Kano", *[""] * 11, "Zaria", *[""] * 11], ["", *ENGLISH * 2]]
            + [[year, *months(year), *months(year, 2)] for year in TOTALS]
        ),
    ],
    ids=["titled as stations", "plain titles", "side by side"],
)
def test_a_table_for_each_station(content):
    assert [name.lower() for name in question(content).choices] == ["kano", "zaria"]
    assert by_year(content, station="Zaria") == {year: 2 * total for year, total in TOTALS.items()}


@pytest.mark.parametrize("head", ["Kano,,Zaria,\nYear,Rain,Year,Rain\n", "Year,Kano,Year.1,Zaria\n"])
def test_each_station_has_its_own_years(head):
    content = head + text([year, value, year + 3, 2 * value] for year, value in ROWS)
    assert by_year(content, station="Zaria") == {year + 3: 2 * value for year, value in ROWS}


def test_water_years_across():
    rows = [[ENGLISH[m - 1], 1, MONTHS[2000 - (m > 9), m], 1] for m in WATER_MONTHS]
    content = text([["Month", "1998-99", "1999-00", "2000-01"], *rows])
    assert by_year(content, Derivation(months=(11,), year_start=1))[1999] == MONTHS[1999, 11]
    assert by_year(content)[2000] == sum(row[2] for row in rows)


def test_monthly_maxima_are_not_added_up():
    content = "Maximum daily rainfall (mm)\n" + year_by_month(ENGLISH)
    assert by_year(content) == {year: max(months(year)) for year in TOTALS}


def test_monthly_temperatures_are_not_taken_for_rain():
    assert question("Mean temperature\n" + year_by_month(ENGLISH)).option == "statistic"


def test_a_scratch_name_says_nothing_of_the_values():
    series, _ = import_series("temp.csv", content=year_by_month(ENGLISH).encode())
    assert series.values == tuple(TOTALS.values())


def test_dates_that_a_spreadsheet_half_converted():
    content = daily(lambda d, v: f"{d:%Y-%d-%m},{v}" if d.day <= 12 else f"{d:%d/%m/%Y},{v}")
    record = read(content)
    assert record.values.tolist() == list(RAIN.values())
    assert "swapped back" in record.warnings[0]


def test_hours_in_utc():
    content = "Data;Hora UTC;Chuva\n" + "".join(f"2001/01/01;{h:02}00 UTC;{h},5\n" for h in range(24))
    assert (read(content).step, read(content).values[23]) == (60, 23.5)


def test_a_service_column_cut_loose_from_its_unit():
    content = daily(lambda d, v: f"{d},{10 * v:.0f}", "DATE,PRCP\n")
    assert question(content).option == "unit"
    assert by_year(content, unit="0.1 mm") == TOTALS


def test_what_looks_wrong_is_named():
    slip = text([["Year", "Rain"], *([1898 if y == 1989 else y, y % 7] for y in range(1980, 1999))])
    assert imported(slip).warnings == ("The year 1898 on line 11 stands where 1989 should.",)
    two = text([["Year", "Old gauge"], *ROWS, ["Year", "New gauge"], *([y, 5] for y in range(1980, 1999))])
    assert "5 rows above the headings were not used" in imported(two).warnings[0]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (each_year(lambda y: [[y if y < 2000 else ""], ["Day", *ENGLISH], *days(y)]), "starts on line 36"),
        (
            each_year(lambda y: [[f"Rain {y} ({'mm' if y % 2 else 'in'})"], ["Day", *ENGLISH], *days(y)]),
            "different units",
        ),
        (each_year(lambda y: [[y], ["Day", *ENGLISH[:: y % 2 or -1]], *days(y)]), "line 35 differ"),
        (text([["Year", "Rain (in)"], *ROWS[:2], ["Year", "Rain (mm)"], *ROWS[2:]]), "different units"),
        ("Date,Rain\n" + text([f"{d.day}-{ENGLISH[d.month - 1]}", 1] for d in LEAP_YEAR), "have no year"),
        (daily(lambda d, v: f"X{d:%Y.%m.%d},{v}"), "cannot be read"),
    ],
    ids=range(6),
)
def test_refusals(content, message):
    with pytest.raises(RainbowError, match=message):
        imported(content)


SHORT_SEEDS = [
    content.encode()
    for content in (
        *YEARLY_FILES.values(),
        each_year(
            lambda y: [
                [f"Station A {y}"],
                ["Day", *ENGLISH[:3]],
                *(row[:4] for row in days(y)[:4]),
                ["Sum", 1],
            ]
        ),
        each_year(lambda y: [[y], ["Month", "Rain"], *zip(ENGLISH[:4], months(y), strict=False)]),
        "\n".join(DATED["rows such as 01-Jan"].split("\n")[:36]),
        "Kano\n" + year_by_month(ENGLISH) + "Rain (mm)\n" + year_by_month(ENGLISH),
    )
]


@pytest.mark.slow
@settings(max_examples=100)
@given(st.sampled_from(SHORT_SEEDS), st.data())
def test_rows_in_any_order_give_a_series_or_a_clear_error(seed, data):
    lines = data.draw(st.lists(st.sampled_from(seed.split(b"\n")), min_size=2, max_size=40))
    with contextlib.suppress(RainbowError):
        assert imported(b"\n".join(lines), Derivation("max")).values

"""Real station files, against figures worked out here with pandas or taken from their sources."""

from collections import defaultdict

import numpy as np
import pandas as pd
import pytest

from rainbow_tui.engine.dated.derivation import Derivation
from rainbow_tui.engine.dated.periods import DAY, SEASONS
from rainbow_tui.engine.errors import AmbiguousInputError
from rainbow_tui.files.importing.load import import_series, load_file
from rainbow_tui.files.read_options import ReadOptions


def read_file(path, reading=None):
    return load_file(path).parse(reading or ReadOptions()).content


@pytest.fixture
def path(stations):
    return lambda pattern: next(stations.glob(pattern))


@pytest.fixture
def yearly(path):
    def values(pattern, derivation=None, **reading):
        return dict(
            import_series(path(pattern), ReadOptions(**reading), derivation or Derivation())[0].observed
        )

    return values


def same_values(record, expected):
    """Every step of the record, and no other, has the expected value."""
    found = pd.Series(record.values, record.times(np.arange(record.values.size))).dropna()
    expected = expected.dropna().sort_index()
    np.testing.assert_array_equal(found.index.to_numpy("M8[m]"), expected.index.to_numpy("M8[m]"))
    np.testing.assert_allclose(found, expected)


def dated(values, dates, form="%Y%m%d"):
    return pd.Series(np.asarray(values, float), pd.to_datetime(np.asarray(dates).astype(str), format=form))


@pytest.mark.parametrize(
    ("pattern", "option", "choice"),
    [
        ("POWER_Point_Daily*", "column", "T2M"),
        ("Sub_Division*", "station", "Kerala"),
        ("niger*", "station", "Zinder"),
        ("alabama*", "absent", "dry"),
        ("potomac*", "duplicates", "max"),
        ("uccle*", "column", "tmin"),
    ],
)
def test_the_right_question(path, pattern, option, choice):
    with pytest.raises(AmbiguousInputError) as asked:
        import_series(path(pattern))
    assert asked.value.option == option
    assert choice in asked.value.choices
    assert import_series(path(pattern), ReadOptions(**{option: choice}))[0].observed


def test_published_figures(yearly):
    maxima = yearly("fort_collins_daily*", Derivation("max"))
    assert len(maxima) == 100
    assert {year: round(100 * inches) for year, inches in maxima.items()} == yearly("fort_collins_annmax*")
    assert yearly("Sub_Division*", Derivation(months=SEASONS["monsoon"]), station="Kerala")[1961] == 3229.3
    assert yearly("niger*", station="Zinder")[1946] == 800.3


@pytest.mark.parametrize(
    "pattern", ["nile*", "portpirie*", "fort_collins_annmax*", "b17c*", "pages*", "farid*"]
)
def test_yearly_tables(path, yearly, pattern):
    file = path(pattern)
    table = (
        pd.read_csv(file)
        if file.suffix == ".csv"
        else pd.read_excel(file, header=4, engine="calamine").iloc[:, -2:]
    )
    years = table.iloc[:, 0] if table.shape[1] > 1 else table.index + 1
    assert yearly(pattern) == dict(zip(years, table.iloc[:, -1], strict=True))


@pytest.mark.slow
def test_heathrow_leaves_out_what_failed_quality_control(path, yearly):
    table = pd.read_csv(path("LONDON*"), dtype={"PRCP_ATTRIBUTES": str})
    good = table.PRCP.where(table.PRCP_ATTRIBUTES.str.split(",").str[1] == "") / 10
    same_values(read_file(path("LONDON*")), dated(good, table.DATE, "ISO8601"))
    every_year = Derivation("max", max_missing=100)
    assert max(yearly("LONDON*", every_year).values()) == 52.1
    assert max(yearly("LONDON*", every_year, keep_flagged=True).values()) == 258.1


@pytest.mark.slow
def test_ghcn_fixed_width(path):
    days = {
        f"{line[11:17]}{day + 1:02}": int(line[21 + 8 * day : 26 + 8 * day]) / 10
        for line in path("*.dly").read_text().splitlines()
        for day in range(31)
        if line[17:21] == "PRCP" and line[21 + 8 * day] != "-" and line[27 + 8 * day] == " "
    }
    same_values(read_file(path("*.dly")), dated(list(days.values()), list(days)))


def test_monthly_files(path):
    table = pd.read_csv(path("BILBAO*"))
    same_values(read_file(path("BILBAO*")), dated(table.PRCP, table.DATE, "%Y-%m"))
    rows = [line.replace("*", "").split() for line in path("oxford*").read_text().splitlines()[7:]]
    rain = pd.to_numeric([row[5] for row in rows], errors="coerce")
    same_values(read_file(path("oxford*")), dated(rain, [f"{row[0]}-{row[1]}" for row in rows], "%Y-%m"))


def test_nasa_power(path):
    table = pd.read_csv(path("POWER_Point_Monthly*"), skiprows=19).query("PARAMETER == 'IMERG_PRECTOT'")
    months = pd.date_range("2015", "2025-12", freq="MS")
    same_values(
        read_file(path("POWER_Point_Monthly*")),
        pd.Series(table.iloc[:, 2:14].to_numpy().ravel(), months) * months.days_in_month,
    )
    table = pd.read_csv(path("POWER_Point_Daily*"), skiprows=13, na_values=-999)
    same_values(
        read_file(path("POWER_Point_Daily*"), ReadOptions("T2M")),
        dated(table.T2M, table.YEAR * 1000 + table.DOY, "%Y%j"),
    )


@pytest.mark.parametrize(
    ("pattern", "options", "dates", "column", "divisor", "reading"),
    [
        ("RR_*", {"skiprows": 19, "na_values": -9999}, "DATE", "RR", 10, {}),
        ("etmgeg*", {}, "YYYYMMDD", "RH", 10, {}),
        ("etmgeg*", {}, "YYYYMMDD", "EV24", 10, {"quantity": "evaporation"}),
        ("neerslaggeg*", {"skiprows": 23}, "YYYYMMDD", "RD", 10, {}),
        ("produkt*", {"sep": ";", "na_values": -999}, "MESS_DATUM", "RS", 1, {}),
        ("sw_england*", {}, "Date", "Rainfall", 1, {}),
        (
            "Wildcat*",
            {"sep": "\t", "skiprows": [*range(29), 30], "na_values": "Eqp"},
            "datetime",
            "51605_00060_00003",
            1,
            {},
        ),
    ],
)
def test_daily_files(path, pattern, options, dates, column, divisor, reading):
    table = pd.read_csv(path(pattern), skipinitialspace=True, **options)
    expected = dated(table[column].clip(0) / divisor, table[dates], "ISO8601")
    same_values(read_file(path(pattern), ReadOptions(**reading)), expected)


def test_kuranda_totals_over_several_days(path, yearly):
    table = pd.read_csv(
        path("Kuranda*"), names=["p", "s", "year", "month", "day", "rain", "days", "q"], header=0
    )
    record = read_file(path("Kuranda*"))
    assert record.accumulations.total.size == 351
    same_values(
        record,
        pd.Series(
            table.rain.mask(table.days > 1).to_numpy(), pd.to_datetime(table[["year", "month", "day"]])
        ),
    )
    totals = yearly("Kuranda*")
    assert len(totals) > 100
    assert totals == pytest.approx(table.groupby("year").rain.sum()[list(totals)].to_dict())


def test_ana_prefers_the_checked_level(path):
    table = pd.read_csv(
        path("chuvas*"), encoding="latin-1", skiprows=12, sep=";", decimal=",", index_col=False
    )
    table = table.sort_values("NivelConsistencia").drop_duplicates("Data", keep="last")
    months = pd.to_datetime(table.Data, dayfirst=True)
    days = [pd.Series(table[f"Chuva{d + 1:02}"].to_numpy(), months + pd.Timedelta(days=d)) for d in range(31)]
    same_values(read_file(path("chuvas*")), pd.concat(days))


def test_peaks_by_water_year(path, yearly):
    peaks = yearly("sta08167000*")
    assert list(peaks) == list(range(1939, 2008))
    assert (peaks[1939], peaks[1940], peaks[1943], peaks[1978]) == (3820, 7520, 3870, 240_000)
    table = pd.read_excel(path("USGS*.xls"), engine="calamine")
    assert yearly("USGS*.xls") == dict(zip(table.Year + (table.Month >= 10), table.iloc[:, 1], strict=True))


@pytest.mark.slow
def test_providence_hours_without_the_day_totals(path, yearly):
    totals, wettest = defaultdict(float), 0
    for line in path("*.NCD").read_text().splitlines():
        groups = {line[at : at + 4]: int(line[at + 4 : at + 10]) for at in range(30, len(line) - 10, 12)}
        del groups["2500"]
        totals[int(line[17:21])] += sum(groups.values()) * 0.254
        wettest = max(wettest, *(value % 99999 for value in groups.values()))
    assert yearly("*.NCD") == pytest.approx(
        {year: mm for year, mm in totals.items() if year not in (1948, 2002)}
    )
    assert np.nanmax(read_file(path("*.NCD")).values) == pytest.approx(wettest * 0.254)


@pytest.mark.slow
def test_jaipur_hours_across(path, yearly):
    table = pd.read_excel(path("jaipur*"), engine="calamine", na_values="DNA")
    hours = table.iloc[:, 3:].to_numpy(float).ravel()
    same_values(
        read_file(path("jaipur*")), pd.Series(hours, pd.date_range("2006", periods=hours.size, freq="h"))
    )


def test_alabama_keeps_its_spike_and_flags_it(path):
    series, source = import_series(path("alabama*"), ReadOptions(absent="dry"), Derivation(duration=DAY))
    table = pd.read_csv(path("alabama*"))
    days = table.precip_mm.set_axis(pd.to_datetime(table.iloc[:, :5])).rolling("24h").sum()
    assert dict(series.observed) == pytest.approx(days.groupby(days.index.year).max().drop(1971).to_dict())
    assert "157.48 mm at 1971-09-27 03:00" in " ".join(source.record.suspects)
    assert "157.48" not in " ".join(series.warnings), "1971 is left out"


def test_one_reading_serves_every_station(path):
    file = load_file(path("Sub_Division*"))
    table = pd.read_csv(path("Sub_Division*"))
    assert file.stations == tuple(table.SUBDIVISION.unique())
    for station, rows in table.groupby("SUBDIVISION"):
        assert np.nansum(file.parse(ReadOptions(station=station)).content.values) == pytest.approx(
            np.nansum(rows.iloc[:, 2:14])
        )

import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

from rainbow_tui.engine.errors import AmbiguousInputError, RainbowError
from rainbow_tui.engine.yearly.series import Series
from rainbow_tui.files.stored.dta import DtaHeader, format_dta, looks_like_dta, parse_dta, parse_header

CLEAN = "Liège rainfall               1 0 3 1 0 0.0 0.0\n1990\n1993\n2100\n-999\n21.5\n0\n"
VALUES = (2100, None, 21.5, 0)


def read(content, **options):
    return parse_dta(content.encode() if isinstance(content, str) else content, "x.DTA", **options)[1]


def column(*values):
    return "\n".join(["Synthetic", "1991", str(1990 + len(values)), *values])


@pytest.mark.parametrize(
    "content",
    [
        CLEAN,
        *(CLEAN.replace("-999", code) for code in ("- 999", "-999.0", "-999,0", "−999", "-9.99E+02", "NA")),
        *(CLEAN.replace("2100", text) for text in ("2.1E3", " 2.1000000000E+03", "2.1D3", "2 100", "2,100")),
        CLEAN.replace("21.5", "21,5"),
        CLEAN.replace("21.5", '"21,5"'),
        *(CLEAN.replace("\n", end) for end in ("\r\n", "\r", "\r\r\n", "\n\n", "  \n\t", ";;\n")),
        CLEAN.replace("1990", "1.99E+03"),
        CLEAN + "\x1a",
        CLEAN.rstrip() + "\x1a\x1a\x00",
        CLEAN + "\n \n\n",
        "\n" + CLEAN.rstrip(),
        CLEAN.replace("1 0 3 1 0 0.0 0.0", ""),
        CLEAN.replace("               ", "\t"),
        CLEAN.replace("0.0 0.0", "0,0 0,0"),
        *(CLEAN.encode(encoding) for encoding in ("cp1252", "cp850", "utf-16", "utf-16-be", "utf-8-sig")),
    ],
)
def test_reads_as_the_clean_file(content):
    assert read(content) == Series(1990, VALUES, "Liège rainfall")


@pytest.mark.parametrize("title", ["", "\n", "04512\n"])
def test_a_description_may_be_absent_or_a_number(title):
    assert read(title + CLEAN.partition("\n")[2]) == Series(1990, VALUES, title.strip())


@pytest.mark.parametrize(
    ("line", "header"),
    [
        (
            "Rain at station number 123452 1 3 1 0 1.5 10.0",
            DtaHeader("Rain at station number 12345", (*"21310",), 1.5, 10),
        ),
        ("Station 12 1 0 3 1 0 0.0 5", DtaHeader("Station 12", nil=5)),
        (
            "A description of more than 28 letters 1 0 3 1 0 2 0",
            DtaHeader("A description of more than 28 letters", constant=2),
        ),
        ("Rain 1960 1996", DtaHeader("Rain 1960 1996")),
    ],
)
def test_headers(line, header):
    assert parse_header(line) == header


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (CLEAN + "7\n", "5 values for the 4 years 1990-1993"),
        (CLEAN.replace("-999", ""), "3 values for the 4 years 1990-1993. Write -999"),
        (CLEAN.replace("21.5", "2l.5"), "Line 6 of x.DTA .* not '2l.5'"),
        (CLEAN.replace("21.5", "1992 21.5"), "Line 6"),
        (CLEAN.replace("21.5", "inf"), "Line 6"),
        (CLEAN.replace("21.5", "1e99"), "x.DTA: The value of 1992"),
        (CLEAN.replace("1993", "1893"), "last year, 1893, comes before"),
        (
            CLEAN.replace("0.0 0.0", "0.0 0.0\nyear,rain"),
            "not a RAINBOW file: line 2 should hold the first year",
        ),
        (b"<stata_dta><header><release>118</release>", "Stata data set, not a RAINBOW file"),
        (b"\x72\x02\x01\x00\x05\x00", "Stata data set, not a RAINBOW file"),
        (b"PK\x03\x04\x00\x00\x08\x00" + bytes(range(200)), "binary"),
        (b"", "empty"),
        pytest.param(b"1\n" * 1_000_001, "limit of 2 MB", id="huge"),
        pytest.param("x\n1\n10001\n" + "1\n" * 10001, "limit is 10,000", id="long"),
    ],
)
def test_refusals_name_the_cause(content, message):
    with pytest.raises(RainbowError, match=message):
        read(content)


def test_a_comma_before_three_digits_is_settled_by_the_other_values_or_asked():
    assert read(column("1,234", "21,5")).values == (1.234, 21.5)
    assert read(column("1,234", "21.5")).values == (1234, 21.5)
    assert read(column("1.234", "21,5")).values == (1234, 21.5)
    with pytest.raises(AmbiguousInputError, match="'1,234' on line 4") as asked:
        read(column("1,234", "987"))
    assert [read(column("1,234", "987"), decimal=c).values[0] for c in asked.value.choices] == [1234, 1.234]


@pytest.mark.parametrize(
    ("content", "warning"),
    [
        (column("2.119", "960"), "read as a decimal point"),
        (column("-9999", "960"), "1991 looks like a code"),
        (CLEAN.replace("0.0 0.0", "10.0"), "does not end in five codes"),
    ],
)
def test_doubtful_readings_carry_a_warning(content, warning):
    (given_warning,) = read(content).warnings
    assert warning in given_warning


def test_the_written_layout_is_that_of_the_original():
    header = DtaHeader("A description that is far too long", ("2", "1", "3", "1", "0"), 1.5, 10)
    written = format_dta(header, Series(1990, (2119, None)))
    assert written == b"A description that is far to 2 1 3 1 0 1.5 10.0\r\n1990\r\n1991\r\n2119\r\n-999\r\n"


def test_a_real_minus_999_is_refused():
    with pytest.raises(RainbowError, match="value of 1991 is -999"):
        format_dta(DtaHeader(), Series(1990, (1, -999)))


@pytest.mark.parametrize(
    ("content", "expected"),
    [
        (CLEAN, True),
        (column("1", "2"), True),
        ("rain\n1\n3\n5\n6\n7\n", False),
        ("rain\n1990\n2100\n1850\n", False),
    ],
)
def test_recognition_by_content(content, expected):
    assert looks_like_dta(content.encode()) is expected


@given(st.text(), st.integers(-500, 3000), st.lists(st.none() | st.floats(-900, 1e30), min_size=1))
@example("Ã© 1 0 3 1 0 0.0 0.0", 1990, [1.234, 500])
@example("\x1b[2J\nИркутск", 1, [3, 2, 1])
def test_no_digit_is_lost_and_the_codes_start_at_position_29(description, first_year, values):
    data = format_dta(DtaHeader(description, nil=0.1), Series(first_year, tuple(values)))
    header, series = parse_dta(data, "x.DTA")
    assert (series.first_year, series.values, header.nil) == (first_year, tuple(values), 0.1)
    assert data[28:].startswith(b" 1 0 3 1 0 0.0 0.1\r\n")


@settings(max_examples=200)
@given(
    st.integers(0, 80), st.integers(0, 6), st.binary(max_size=30) | st.text('019.,-e \n"²٣').map(str.encode)
)
def test_any_damage_gives_a_series_or_a_clear_error(start, length, noise):
    data = CLEAN.encode()[:start] + noise + CLEAN.encode()[start + length :]
    try:
        assert read(data).values
    except RainbowError as error:
        assert "x.DTA" in str(error) and str(error).isprintable()

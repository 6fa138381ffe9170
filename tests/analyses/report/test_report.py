import hashlib
import html
import io
import re
import shlex
import sys
from html.parser import HTMLParser
from pathlib import Path

import pytest

from rainbow_tui import __version__
from rainbow_tui.engine.yearly.series import Series
from rainbow_tui.files.stored.document import Document, save_document
from rainbow_tui.views.page.blocks import Cell, Column, Page, Table
from rainbow_tui.views.report.content import report_from_pages
from rainbow_tui.views.report.html import report_html
from tests.commands import rainbow

AWKWARD = "Q [m3/s] [/x] <b> =1+1 </title><script>alert(1)</script> {{7*7}} $x^$"


class Parsed(HTMLParser):
    def __init__(self, source):
        super().__init__()
        self.source, self.tags, self.attributes = source, [], []
        self.feed(source)
        self.text = " ".join(html.unescape(re.sub(r"<[^>]*>", " ", source)).split())

    def handle_starttag(self, tag, attributes):
        self.tags.append(tag)
        self.attributes += attributes

    @property
    def command(self):
        return html.unescape(re.search(r"<code>(.*)</code>", self.source)[1])


def report(folder, *arguments):
    outcome = rainbow("report", *arguments, "-o", folder / "out.html")
    assert (outcome.status, outcome.out) == (0, ""), outcome.err
    return Parsed((folder / "out.html").read_text(encoding="utf-8"))


@pytest.fixture(autouse=True)
def here(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture(scope="module")
def uccle(tmp_path_factory):
    return report(tmp_path_factory.mktemp("report"), "uccle", "--distribution", "gumbel", "--resamples", 200)


@pytest.mark.slow
def test_it_holds_the_design_value_and_all_that_backs_it(uccle, data):
    # Chow's frequency factor for 100 years is 3.137: 38.04 + 3.137 × 12.92.
    assert re.search(r"100-year value 78\.6 mm 95 % interval [\d.]+ to [\d.]+", uccle.text)
    for part in (
        hashlib.sha256((data / "uccle.DTA").read_bytes()).hexdigest(),
        "50 years between 1934 and 1983",
        "Pettitt",
        "Grubbs-Beck",
        "Gumbel (used) yes 78.6",
        "against 78.6 here, which lies inside that interval",
        "is an extrapolation",
        "1 1963 78.3",
        f"rainbow-tui {__version__}",
    ):
        assert part in uccle.text
    assert "continued" not in uccle.text


def test_it_stands_alone_and_its_figures_do_not_mix(uccle):
    assert uccle.tags.count("svg") == 7
    assert not {"script", "link", "img", "image", "iframe"} & set(uccle.tags)
    ids = [value for name, value in uccle.attributes if name == "id"]
    links = [value for name, value in uccle.attributes if name.endswith(("href", "src"))]
    assert len(ids) == len(set(ids))
    assert {*links, *re.findall(r"url\((.*?)\)", uccle.source)} <= {f"#{each}" for each in ids}


@pytest.mark.slow
def test_its_command_writes_it_again(uccle):
    assert rainbow(*shlex.split(uccle.command)[1:]).status == 0
    undated = [
        re.sub("<time>.*</time>", "", s) for s in (Path("report.html").read_text("utf-8"), uccle.source)
    ]
    assert undated[0] == undated[1]


@pytest.mark.slow
def test_a_poor_model_gaps_and_awkward_text(tmp_path, data):
    nile = rainbow("series", "nile", "--format", "csv").out.splitlines()[1:]
    values = [None if index == 5 else float(line.split(",")[1]) for index, line in enumerate(nile)]
    save_document(Document(Series(1871, tuple(values), AWKWARD + "\x1b", "<i>")), tmp_path / "<u>.DTA")
    page = report(tmp_path, "<u>.DTA", "--distribution", "exponential", "--exclude", 1913, "--resamples", 0)
    for part in (
        AWKWARD,
        "is a classical one. The recommended",
        "Fit Fail",
        "Record Fail Not homogeneous: the mean shifts after 1898",
        "Missing or incomplete 1876 Excluded 1913",
    ):
        assert part in page.text
    assert not {"script", "i", "u"} & set(page.tags) and "\x1b" not in page.source


@pytest.mark.slow
def test_a_drought_report_leads_with_the_return_periods_of_lows(tmp_path):
    page = report(tmp_path, "bombay-total", "--tail", "low", "--return-periods", 20, "--resamples", 0)
    assert "20-year low" in page.text
    assert re.search(r"Return period of non-exceedance \(years\) Value \(mm\) 5 20 \d+ ", page.text)


@pytest.mark.slow
def test_piped_values_are_not_passed_off_as_a_file(tmp_path, monkeypatch):
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(b"year,q\n2000,3\n2001,5\n2002,9\n")))
    page = report(tmp_path, "-", "--resamples", 0)
    assert "came through a pipe" in page.text and "SHA-256" not in page.text and "Not tested" in page.text


def test_no_fit_is_one_message_and_no_file(tmp_path):
    save_document(Document(Series(2000, (5.0,) * 20)), tmp_path / "flat.DTA")
    outcome = rainbow("report", "flat.DTA", "-o", "out.html")
    assert outcome.status == 1 and len(outcome.err.splitlines()) == 1 and "20" in outcome.err
    assert not Path("out.html").exists()


@pytest.mark.parametrize("name", ["rain", "other.csv", "out.pdf"])
def test_it_never_takes_the_place_of_data(name, data):
    Path("rain").write_bytes(before := (data / "uccle.DTA").read_bytes())
    assert rainbow("report", "rain", "-o", name).status == 1
    assert [path.read_bytes() for path in Path().iterdir()] == [before]


@pytest.mark.parametrize(("columns", "rows"), [(40, 3), (2, 101)])
def test_a_table_that_is_cut_or_folded_to_the_sheet_loses_no_cell(columns, rows):
    cells = tuple(tuple(Cell(f"r{r}c{c}") for c in range(columns)) for r in range(rows))
    page = Page(
        "Title",
        "Verdict.",
        blocks=(Table("t", "T", tuple(Column(f"h{c}", f"H{c}") for c in range(columns)), cells),),
    )
    source = report_html(
        report_from_pages("Kind", "Station", [page, page], ()), "rainbow", "", "1", "2000-01-01"
    )
    assert set(re.findall(r"r\d+c\d+", source)) == {cell.text for row in cells for cell in row}
    assert source.count("Verdict.") == source.count("Table 1.") == 1 and "Table 2" not in source
    assert 4 < max(line.count("<td") for line in source.splitlines()) < 20


@pytest.mark.slow
def test_charts_are_saved_from_the_command_line():
    outcome = rainbow("homogeneity", "nile", "--format", "json", "--figures", "new/nile.PNG")
    assert outcome.out.startswith("{")
    assert "nile-rescaled-cumulative-deviations.PNG" in outcome.err
    assert [path.read_bytes()[:4] for path in Path("new").iterdir()] == [b"\x89PNG"] * 2
    assert ".svg or .png" in rainbow("fit", "nile", "--figures", "new").err

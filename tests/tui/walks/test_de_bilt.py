"""A newcomer hands in the 100-year daily rainfall at De Bilt, with its interval."""

import math
import random
import re
from collections import defaultdict
from datetime import date, timedelta
from statistics import mean, stdev

import pytest

from tests.tui.pilot import running

TO_THE_TABLE = ["s", "m", "enter", "f", "4"]
TO_THE_REPORT = ["r", "enter"]
HEADER = """EUROPEAN CLIMATE ASSESSMENT & DATASET (ECA&D): a synthetic file in that layout

17-21 RR   : precipitation amount in 0.1 mm

 SOUID,    DATE,   RR, Q_RR
"""


@pytest.fixture(params=["synthetic", "real"])
def file(request, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    if request.param == "real":
        return request.getfixturevalue("stations") / "RR_STAID000162.txt"
    draw, days = random.Random(1), [date(1981, 1, 1) + timedelta(day) for day in range(7305)]
    rows = [
        f"     1,{day:%Y%m%d},{int(draw.expovariate(0.02)) * (draw.random() < 0.5):5},    0\n" for day in days
    ]
    path = tmp_path / "synthetic.txt"
    path.write_text(HEADER + "".join(rows))
    return path


def hundred_year_day(path):
    """Gumbel by moments, with the standard error of Kite (1977), from the years that are 90 % complete."""
    years = defaultdict(list)
    for year, tenths in re.findall(r"\d,(\d{4})\d{4}, *(\d+), +0", path.read_text()):
        years[year].append(int(tenths) / 10)
    maxima = [max(days) for days in years.values() if len(days) >= 329]
    k = -math.sqrt(6) / math.pi * (0.5772157 + math.log(-math.log(0.99)))
    error = stdev(maxima) * math.sqrt((1 + 1.1396 * k + 1.1 * k**2) / len(maxima))
    return mean(maxima) + k * stdev(maxima), error


@pytest.mark.slow
async def test_the_hundred_year_day_as_a_report(file, tmp_path):
    expected, error = hundred_year_day(file)
    async with running(file) as user:
        await user.press(*TO_THE_TABLE)
        sentence = re.search(r"The 100-year value is (\S+) mm \(95 % interval (\S+) to (\S+)\)", user.words)
        await user.press(*TO_THE_REPORT)
        assert "Wrote" in user.text
    value, lower, upper = map(float, sentence.groups())
    assert value == round(expected, 1) and lower < value < upper
    # The formula is for long records; a simulated interval of a short one is somewhat wider.
    assert 0.9 < (upper - lower) / (2 * 1.96 * error) < 1.3
    (report,) = tmp_path.glob("*-report.html")
    words = re.sub(r"(<[^>]*>|\s)+", " ", report.read_text(encoding="utf-8"))
    assert f" 1 100 {value} " in words and f" {lower} {upper} " in words

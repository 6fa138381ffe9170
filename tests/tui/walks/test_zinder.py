"""A newcomer finds the 80 % dependable July rainfall at Zinder, in a file of four stations."""

import calendar
import csv
import random
from collections import defaultdict
from statistics import NormalDist, linear_regression

import pytest

from tests.tui.pilot import running

KEYS = ["z", "enter", "p", *"jul", "enter", "f", "4"]


@pytest.fixture(params=["synthetic", "real"])
def file(request, tmp_path):
    if request.param == "real":
        return request.getfixturevalue("stations") / "niger_4stations_daily_rain.csv"
    draw = random.Random(1)
    rows = [
        f"{station},{year}-{month:02}-{day:02},{draw.expovariate(0.1) * (draw.random() < 0.4):.1f}\n"
        for station in ("Agades", "Zinder")
        for year in range(1961, 1976)
        for month in range(1, 13)
        for day in range(1, calendar.monthrange(year, month)[1] + 1)
    ]
    path = tmp_path / "synthetic.csv"
    path.write_text("".join(["station,date,rain_mm\n", *rows]))
    return path


def dependable_july_rain(path):
    """From the line of the complete Julys against the normal scores of their Weibull positions."""
    julys = defaultdict(list)
    with path.open() as lines:
        for row in csv.DictReader(lines):
            if row["station"] == "Zinder" and row["date"][5:7] == "07" and row["rain_mm"]:
                julys[row["date"][:4]].append(float(row["rain_mm"]))
    totals = sorted(sum(days) for days in julys.values() if len(days) == 31)
    score = NormalDist().inv_cdf
    slope, intercept = linear_regression(
        [score((i + 1) / (len(totals) + 1)) for i in range(len(totals))], totals
    )
    return len(totals), intercept + slope * score(0.2)


@pytest.mark.slow
async def test_dependable_july_rain(file):
    years, expected = dependable_july_rain(file)
    async with running(file) as user:
        assert "Which one?" in user.words
        await user.press(*KEYS)
        assert "Probability table" in user.lines[0] and f"n = {years} " in user.text
        assert f"exceeded four years in five is {expected:.0f} mm (95 % interval" in user.words
        await user.press("6")
        assert "--" not in user.text

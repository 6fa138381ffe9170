"""Write data/synthetic-daily.csv: made-up daily rain and ET0 for a climate with one wet season.

Wet days follow a Markov chain and their depths a gamma distribution, both varying with the season.
"""

from pathlib import Path

import numpy as np

TARGET = Path(__file__).parent.parent / "data" / "synthetic-daily.csv"
TITLE = "# SYNTHETIC: made by scripts/make_synthetic_sample.py. Not measurements; not for design."


def sample_text() -> str:
    random = np.random.RandomState(1996)  # The legacy generator's stream is the same in every numpy.
    days = np.arange("1991-01-01", "2021-01-01", dtype="M8[D]")
    day_of_year = (days - days.astype("M8[Y]")).astype(int)
    season = np.exp(-0.5 * ((day_of_year - 210) / 50) ** 2)
    wetness = random.lognormal(0, 0.12, 30)[days.astype("M8[Y]").astype(int) - 21]
    lines, wet = [TITLE, "date,rain (mm),ET0 (mm)"], False
    for day, number, share, factor in zip(days, day_of_year, season, wetness, strict=True):
        wet = random.rand() < 0.02 + 0.38 * share + 0.2 * wet
        rain = random.gamma(0.8, (6 + 11 * share) * factor) if wet else 0.0
        et0 = 5.2 + 1.3 * np.cos(2 * np.pi * (number - 110) / 365) - 0.8 * share - 0.9 * wet
        # A broken gauge, to show how a gap is reported.
        broken = "2003-08-04" <= str(day) <= "2003-08-15"
        rain_text = "" if broken else f"{round(rain, 1):g}"
        lines.append(f"{day},{rain_text},{max(et0 + random.normal(0, 0.5), 0.5):.1f}")
    return "\n".join(lines) + "\n"


if __name__ == "__main__":
    TARGET.write_text(sample_text(), newline="\n")

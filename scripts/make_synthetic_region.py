"""Write data/synthetic-region.csv: made-up yearly maxima of daily rain at twelve gauges.

Eleven share one GEV growth curve and have a correlation of 0.4. The last is far more variable, to be found.
"""

from pathlib import Path

import numpy as np
from scipy import stats

TARGET = Path(__file__).parent.parent / "data" / "synthetic-region.csv"
TITLE = "# SYNTHETIC: made by scripts/make_synthetic_region.py. Not measurements; not for design."
YEARS = np.arange(1981, 2021)
# Each gauge's first year and its GEV location in mm.
GAUGES = {
    "Airfield": (1981, 41),
    "Bridge": (1981, 44),
    "College": (1986, 39),
    "Dam": (1981, 52),
    "Estate": (1996, 46),
    "Ferry": (1981, 38),
    "Gorge": (2001, 57),
    "Harbour": (1981, 36),
    "Island": (1991, 40),
    "Junction": (2006, 43),
    "Kiln": (2009, 48),
    "Lookout": (1981, 50),
}


def sample_text() -> str:
    random = np.random.RandomState(1997)  # The legacy generator's stream is the same in every numpy.
    common = random.standard_normal(len(YEARS))
    columns = []
    for name, (first, location) in GAUGES.items():
        chances = stats.norm.cdf(0.4**0.5 * common + 0.6**0.5 * random.standard_normal(len(YEARS)))
        shape, spread = (0.2, 0.6) if name == "Lookout" else (0.1, 0.27)
        values = stats.genextreme.ppf(chances, -shape, location, spread * location)
        columns.append(
            [f"{value:.1f}" * int(year >= first) for year, value in zip(YEARS, values, strict=True)]
        )
    heading = ",".join(["year", *(f"{name} (mm)" for name in GAUGES)])
    rows = [",".join(row) for row in zip(map(str, YEARS), *columns, strict=True)]
    return "\n".join([TITLE, "Annual maximum daily rainfall", heading, *rows]) + "\n"


if __name__ == "__main__":
    TARGET.write_text(sample_text(), newline="\n")

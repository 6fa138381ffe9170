"""How often the corrected tests reject a true model, when 60 synthetic years are read to a coarse step."""

import sys

import numpy as np

from rainbow_tui.engine.frequency.analysis import analyse_sample, with_uncertainty
from rainbow_tui.engine.settings import Model, Request, Selection
from rainbow_tui.engine.yearly.selection import select_sample
from rainbow_tui.engine.yearly.series import Series

YEARS = 60
PARENTS = {
    "Gumbel": lambda rng: rng.gumbel(22, 7, YEARS),
    "log-normal": lambda rng: rng.lognormal(3.2, 0.35, YEARS),
    "two storm types": lambda rng: rng.normal(np.where(rng.random(YEARS) < 0.6, 18, 40), 4),
}
READINGS = {
    "unrounded": lambda values: values,
    "0.1 inch, in mm to one decimal": lambda values: (np.rint(values / 2.54) * 2.54).round(1),
    "0.1 inch, in whole mm": lambda values: (np.rint(values / 2.54) * 2.54).round(),
    "5 mm": lambda values: np.rint(values / 5) * 5,
}
MODELS = {
    "Gumbel": Model("gumbel", "moments"),
    "GEV": Model("gev", "lmoments"),
    "normal of logarithms": Model("normal", "moments", "log"),
    "normal after Box-Cox": Model("normal", "moments", "boxcox"),
}
CASES = [
    *(("Gumbel", "Gumbel", reading) for reading in READINGS),
    ("Gumbel", "GEV", "0.1 inch, in mm to one decimal"),
    ("log-normal", "normal of logarithms", "0.1 inch, in mm to one decimal"),
    ("log-normal", "normal after Box-Cox", "0.1 inch, in mm to one decimal"),
    ("two storm types", "Gumbel", "unrounded"),
    ("two storm types", "Gumbel", "5 mm"),
]


def rejected_percent(parent, model, reading, records):
    rng, rejected = np.random.default_rng(1), 0
    for seed in range(records):
        sample = select_sample(Series(1961, tuple(READINGS[reading](PARENTS[parent](rng)))), Selection())
        request = Request((50.0,), resamples=199, seed=seed)
        rejected += with_uncertainty(analyse_sample(sample, MODELS[model], request)).rejected
    return 100 * rejected / records


if __name__ == "__main__":
    records = int(sys.argv[1]) if len(sys.argv) > 1 else 1000
    print("| Values from | Model | Read to | Rejected (%) |\n| --- | --- | --- | --- |")
    for case in CASES:
        print("|", " | ".join(case), f"| {rejected_percent(*case, records):.1f} |", flush=True)

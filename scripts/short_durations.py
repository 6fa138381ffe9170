"""Tune and test the inference of short durations on recording gauges: python scripts/short_durations.py

Every second gauge tunes the constants of `analyses/idf/shapes.py`, which are printed. The others give the
table in docs/evidence/simulations.md. It needs the reference data, and takes under a minute.
"""

import sys
from pathlib import Path

import numpy as np
from doc_tables import markdown_table, write_section
from scipy.optimize import least_squares

sys.path.insert(0, str(Path(__file__).parent.parent))

from rainbow_tui.analyses.idf import shapes
from rainbow_tui.engine.dated.periods import duration_text
from tests.conftest import outside_path
from tests.recording_gauges import DURATIONS, PERIODS, compare, nearest_gauges, read_gauges, scores


def print_tuning(gauges):
    cases = [
        (gauge.ratio, minutes, period, gauge.day[period].value / own[period].value)
        for gauge in gauges
        for minutes, own in gauge.own.items()
        for period in PERIODS
    ]

    def log_errors(constants):
        offset, exponent = constants
        return [
            np.log(
                scale
                * shapes.rare_storm_share(shapes.typical_share(ratio, minutes, offset), period, exponent)
            )
            for ratio, minutes, period, scale in cases
        ]

    offset, exponent = least_squares(log_errors, [50, 0.02], loss="soft_l1", f_scale=0.1).x
    print(f"{len(gauges)} gauges: offset {offset:.0f} minutes, tail exponent {exponent:.3f}")
    print(f"median ratio {np.median([gauge.ratio for gauge in gauges]):.2f}")
    for minutes in DURATIONS:
        own, inferred, _, _ = compare(gauges, minutes, 10, own_ratio)
        print(
            f"error of the shape at {duration_text(minutes)}: {root_mean_square(np.log(inferred / own)):.2f}"
        )
    pairs = [(gauge, other) for gauge, (other, km) in nearest_gauges(gauges).items() if km < 100]
    nearby = root_mean_square([np.log(gauge.ratio / other.ratio) for gauge, other in pairs])
    print(f"error of a ratio from within 100 km: {nearby:.2f}")
    print(f"error of one year's ratio: {np.median([gauge.yearly_ratio_error for gauge in gauges]):.2f}")


def root_mean_square(values):
    return np.sqrt(np.mean(np.square(values)))


def own_ratio(gauge):
    return shapes.shape_from_ratio(gauge.ratio)


def unknown_ratio(_):
    return shapes.UNKNOWN_SHAPE


def results_table(gauges):
    nearest = {gauge: other.shape for gauge, (other, _) in nearest_gauges(gauges).items()}
    ways = {
        "Its own ratio": own_ratio,
        "The nearest gauge's shape": nearest.get,
        "Ratio unknown": unknown_ratio,
    }
    rows = [["Gauges", *(str(sum(minutes in gauge.own for gauge in gauges)) for minutes in DURATIONS)]]
    for way, shape_of in ways.items():
        found = [scores(gauges, minutes, 10, shape_of) for minutes in DURATIONS]
        rare = [scores(gauges, minutes, 100, shape_of) for minutes in DURATIONS]
        rows += [
            [f"**{way}**", *[""] * len(DURATIONS)],
            ["Within 20 %", *(f"{each.within_a_fifth:.0f}" for each in found)],
            ["Median error", *(f"{each.median_error:+z.0f}" for each in found)],
            ["Coverage", *(f"{each.coverage:.0f}" for each in found)],
            ["Upper / lower", *(f"{each.width:.2f}" for each in found)],
            ["Coverage at 100 years", *(f"{each.coverage:.0f}" for each in rare)],
        ]
    return markdown_table(["10-year depth", *map(duration_text, DURATIONS)], rows)


if __name__ == "__main__":
    folder = outside_path("references")
    print_tuning(read_gauges(folder, held_out=False))
    table = results_table(read_gauges(folder, held_out=True))
    write_section("evidence/simulations.md", "durations", table)
    print(table)

import csv
import re

import pytest
from pytest import approx

from tests.floods import studied_file
from tests.published import FLOOD_REFERENCES


def answers(references, name):
    with (references / f"answers-b17c-{name}.csv").open() as file:
        return list(csv.DictReader(file))


def study_of(references, row, confidence=90):
    case, option = row["case"], row["skew_option"]
    choices = {"skew": option.removesuffix("-hwn")}
    if option != "station":
        choices |= {
            "regional_skew": float(row["regional_skew"]),
            "regional_skew_mse": float(row["regional_mse"]),
        }
        choices |= {} if option.endswith("hwn") else {"skew_weighting": "inv"}
    suffix = ".psf" if case.startswith("watstore") else ".csv"
    return studied_file(references / (case + suffix), confidence, **choices)


@pytest.mark.parametrize("reference", FLOOD_REFERENCES, ids=lambda reference: reference.case)
def test_reference_row(references, reference):
    for expected, _, ours, tolerance in reference.rows(references):
        assert abs(ours - expected) <= tolerance


@pytest.mark.parametrize("index", range(14))
def test_moments_flows_and_limits_are_peakfqs(references, index):
    row = answers(references, "moments")[index]
    study = study_of(references, row)
    curve = study.curve
    counts = [float(row[name]) for name in ("years", "low_outliers", "low_outlier_threshold")]
    assert [study.n, len(study.low_outlier_peaks), study.low_outliers.threshold] == counts
    ours = [
        curve.moments[0],
        curve.moments[1] ** 0.5,
        curve.moments[2],
        curve.station_skew,
        curve.station_skew_mse,
    ]
    names = ("mean", "sd", "skew", "station_skew", "station_skew_mse")
    assert ours == approx([float(row[name]) for name in names], abs=0.001)
    rows = [q for q in answers(references, "quantiles") if list(q.values())[:2] == list(row.values())[:2]]
    for level in (90, 95):
        for estimate, known in zip(study_of(references, row, level).estimates, rows, strict=True):
            assert estimate.exceedance_percent == approx(100 * float(known["aep"]))
            assert estimate.value == approx(float(known["flow"]), rel=0.001)
            limits = [float(known[f"{side}{level}"]) for side in ("lower", "upper")]
            assert [estimate.lower, estimate.upper] == approx(limits, rel=0.01)


@pytest.mark.parametrize("case", ["watstore-06177720", "watstore-06328100"])
def test_the_published_curves_of_peakfq_7_4(references, case):
    study = studied_file(references / f"{case}.psf", 90, skew_weighting="inv")
    rows = [row for row in answers(references, "published") if row["case"] == case]
    for estimate, row in zip(study.estimates, rows, strict=True):
        assert estimate.value == approx(float(row["flow"]), rel=0.001, abs=0.05)
        assert [estimate.lower, estimate.upper] == approx(
            [float(row["lower90"]), float(row["upper90"])], rel=0.01
        )


@pytest.mark.parametrize("case", ["b17c-2-orestimba", "b17c-6-santa-cruz"])
def test_the_p_values_of_the_low_outlier_test(references, case):
    rows = [row for row in answers(references, "mgbt") if row["case"] == case]
    flows, p_values = zip(*studied_file(references / f"{case}.csv", 90).low_outliers.p_values, strict=True)
    assert list(flows) == [float(row["flow"]) for row in rows]
    assert p_values == approx([float(row["p"]) for row in rows], abs=1e-5)


def test_every_plotting_position_is_peakfqsas(references):
    listing = (references / "big-sandy-b.out").read_text().partition("Plot Pos ")[2]
    known = {int(year): float(p) for year, p in re.findall(r"(\d{4}) +(0\.\d{4}) ", listing)}
    assert len(known) == 47
    assert studied_file(references / "big-sandy-b.csv", 90).positions == approx(known, abs=0.00005)

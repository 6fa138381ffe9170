"""Flood records for the tests, and the reference table of Bulletin 17C."""

from dataclasses import dataclass
from functools import cache

import numpy as np
from scipy import stats

from rainbow_tui.analyses.flood.compute import study_floods
from rainbow_tui.engine.flood_inputs import AnnualPeak, FloodSettings
from rainbow_tui.engine.settings import Request, Selection, Settings
from rainbow_tui.engine.yearly.series import Series
from rainbow_tui.inputs.opening import open_file

BULLETIN = "Bulletin 17C, appendix 10; flows by PeakFQ 7.5.1"


def synthetic(n=30, skew=0.0, first=1981):
    """Made-up peaks at the quantiles of a log-Pearson III, smallest first."""
    flows = 10 ** (3 + 0.25 * stats.pearson3.ppf((np.arange(n) + 0.5) / n, skew))
    return Series(first, tuple(flows.round()), "Synthetic river", "m3/s", "max")


def historical(year, low, high=None):
    return AnnualPeak(year, low, high or low, "historical")


def studied(series, confidence=90, selection=None, **choices):
    request = Request(confidence=confidence)
    return study_floods(
        series, Settings(selection or Selection(), request=request, flood=FloodSettings(**choices))
    )


@cache
def studied_file(path, confidence=90, **choices):
    return studied(open_file(path).series, confidence, **choices)


@dataclass(frozen=True)
class FloodReference:
    case: str
    source: str
    file: str
    expected: str
    """Mean, sd, skew, low outliers, their threshold, and the 100-year flood with its limits."""
    choices: tuple = ()
    confidence: float = 90

    def rows(self, folder):
        """Each printed value, its decimals, ours and the tolerance."""
        study = studied_file(folder / self.file, self.confidence, **dict(self.choices))
        mean, variance, skew = study.curve.moments
        (flood,) = [each for each in study.estimates if each.return_period == 100]
        ours = (mean, variance**0.5, skew, len(study.low_outlier_peaks), study.low_outliers.threshold)
        ours += (flood.value, flood.lower, flood.upper)
        absolute, relative = [0.001] * 3 + [0] * 5, [0] * 5 + [0.001, 0.01, 0.01]
        for text, value, margin, share in zip(self.expected.split(), ours, absolute, relative, strict=True):
            yield float(text), len(text.partition(".")[2]), value, margin + share * float(text)


def weighted(skew, mse):
    return ("regional_skew", skew), ("regional_skew_mse", mse), ("skew_weighting", "inv")


INV = (("skew_weighting", "inv"),)
# fmt: off
FLOOD_REFERENCES = [
    FloodReference("Moose River", BULLETIN, "b17c-1-moose.csv",
                   "3.328623 0.140288 0.396626 0 0 4957 4225 6903"),
    FloodReference("The same, weighted with 0.44 (MSE 0.078)", BULLETIN, "b17c-1-moose.csv",
                   "3.328623 0.140288 0.421 0 0 4985 4286 6352", weighted(0.44, 0.078)),
    FloodReference("Orestimba Creek", BULLETIN, "b17c-2-orestimba.csv",
                   "3.022663 0.682087 -0.929108 30 782 13824 10290 23364"),
    FloodReference("Back Creek", BULLETIN, "b17c-3-back-creek.csv",
                   "3.759834 0.243406 0.144443 2 2000 22480 17591 34708"),
    FloodReference("Arkansas River", BULLETIN, "b17c-4-arkansas.csv",
                   "3.885777 0.245921 0.817850 0 0 39780 29535 56843"),
    FloodReference("Bear Creek", BULLETIN, "b17c-5-bear-creek.csv",
                   "3.278686 0.233135 -0.925407 9 1200 4586 4023 5705"),
    FloodReference("Santa Cruz River", BULLETIN, "b17c-6-santa-cruz.csv",
                   "3.069107 0.489821 -0.462279 10 380 10974 7884 18040"),
    FloodReference("American River", BULLETIN, "b17c-7-american.csv",
                   "4.653457 0.376721 -0.101163 0 0 317487 268813 364452"),
    FloodReference("Big Sandy from 1890, weighted with -0.5 (MSE 0.3025)", "peakfq 8.1.0", "big-sandy-a.csv",
                   "3.717508 0.291043 -0.1563 0 0 22959 17903 32591", weighted(-0.5, 0.3025)),
    FloodReference("Big Sandy from 1897, regional skew -0.5", "PeakfqSA 0.997", "big-sandy-b.csv",
                   "3.724215 0.297548 -0.5 0 0 20223 16168 26620",
                   (("skew", "regional"), ("regional_skew", -0.5))),
    FloodReference("USGS 04031500 (95 % limits)", "PeakFQ 7.1", "watstore-04031500.psf",
                   "3.0817 0.1851 0.144 0 0 3403 2624 6847", confidence=95),
    FloodReference("USGS 06177720, weighted", "PeakFQ 7.4", "watstore-06177720.psf",
                   "1.453 0.798 0.154 3 6 2512 745.3 35300", INV),
    FloodReference("USGS 06328100, weighted", "PeakFQ 7.4", "watstore-06328100.psf",
                   "2.028 0.384 -0.253 20 90 705.2 489.9 1442", INV),
]
# fmt: on

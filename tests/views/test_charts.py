import numpy as np
import pytest
from pytest import approx
from scipy import stats

from rainbow_tui.engine.settings import Selection
from rainbow_tui.engine.yearly.selection import select_sample
from rainbow_tui.engine.yearly.series import Series
from rainbow_tui.views.frequency.histograms import histogram_chart
from rainbow_tui.views.yearly.series import series_chart
from tests.fitting import analysed, sample_of


@pytest.mark.parametrize("transform", ["none", "log"])
@pytest.mark.parametrize("unit", [1, 0.1, 1e-4])
def test_the_histogram_counts_years_in_equal_round_classes_under_any_transformation(transform, unit):
    values = np.array(sample_of("uccle").values).round()
    bars, _ = histogram_chart(analysed(values * unit, transform=transform)).layers
    counts, edges = np.histogram(values, range(10, 91, 5))
    assert list(bars.y) == list(counts[counts > 0])
    assert bars.x == approx(edges[:-1][counts > 0] * unit)
    assert bars.x2 == approx(edges[1:][counts > 0] * unit)


@pytest.mark.parametrize("shift", [0, -18])
def test_the_histograms_curve_is_the_count_expected_in_a_class(shift):
    values = np.array(sample_of("uccle").values) + shift
    _, curve = histogram_chart(analysed(values, method="moments")).layers
    normal, x = stats.norm(values.mean(), values.std(ddof=1)), np.array(curve.x)
    assert curve.y == approx(50 * (normal.cdf(x + 2.5) - normal.cdf(x - 2.5)), abs=1e-5)


@pytest.mark.parametrize(("values", "kind"), [((40, 75, 52), "bars"), ((1134.2, 1134.9, 1133.8), "points")])
def test_a_yearly_series_has_bars_unless_they_would_all_look_alike(values, kind):
    assert series_chart(select_sample(Series(2001, values), Selection())).layers[0].kind == kind

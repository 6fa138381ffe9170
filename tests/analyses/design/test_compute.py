"""One advice everywhere. The records are synthetic, but for the samples and the stations."""

import csv
from dataclasses import replace

import numpy as np
import pytest
from scipy import stats

from rainbow_tui.analyses.batch.rows import COLUMNS
from rainbow_tui.analyses.batch.stations import analyse_station, read_stations
from rainbow_tui.analyses.compare import pages as compare
from rainbow_tui.analyses.compare.compute import compare_models
from rainbow_tui.analyses.design.compute import design_values
from rainbow_tui.analyses.fit import pages
from rainbow_tui.analyses.report.pages import frequency_report
from rainbow_tui.analyses.report.spec import report_analysis
from rainbow_tui.engine.errors import AmbiguousInputError, FitError
from rainbow_tui.engine.frequency.choices import cycle_model_field
from rainbow_tui.engine.settings import Model, Request, Settings
from rainbow_tui.engine.yearly.kinds import series_kind_of, statistic_of
from rainbow_tui.engine.yearly.series import Series
from rainbow_tui.engine.yearly.slips import slipped_years
from rainbow_tui.files.stored.document import Document, open_dta, save_document
from rainbow_tui.files.stored.drafts import Draft
from rainbow_tui.files.stored.sidecar import sidecar_path
from rainbow_tui.inputs.opening import open_file
from rainbow_tui.options.store import OptionStore
from rainbow_tui.views.frequency.charts import probability_chart
from rainbow_tui.views.frequency.histograms import histogram_chart
from rainbow_tui.views.output.text import page_text
from tests.commands import rainbow_json
from tests.fitting import analysed, as_series, sample_of

QUICK = Settings(request=Request(resamples=100))
RECOMMENDED = ("--distribution", "recommended", "--resamples", 100)
PARETO30 = (
    "41.6 83.5 30.9 47.7 63 69.6 30.2 47.2 35.8 39.7 31.2 29.8 98.5 39.4 43.4 52.2 70.9 62.3 49.2 82 36.7 "
    "61.2 29.5 54.9 56.3 53.2 50.7 93.5 34 44.4 "
)
BOUNDED30 = (
    "43 43.4 26.6 40.6 37.3 43 37.1 67 57.8 71.9 37.7 46.7 49 29.7 32.6 42.2 44.5 30.4 41.8 26.9 31.8 "
    "55.2 51.6 64.7 56.4 54.6 47.8 31 53.7 32.4 "
)
SHORT8 = "41 55 38 72 47 44 61 39 "
LOW_FLOWS = (
    "10.2 9.5 6.2 11.3 5.8 8.3 9.8 13.1 7.3 4.4 12.1 8 22.8 10.5 10.9 7 8.6 16 5.2 19.1 14.3 13.6 9.2 "
    "11.7 12.6 8.9 7.7 17.3 15.1 6.6 "
)
SLIPPED = (
    "59.7 49.3 30.1 36.5 47.5 63.6 54.7 61.5 47.8 45 56.5 36 51.5 60.8 620 36.9 56.5 57.8 34.9 36.7 48 "
    "40.4 33.3 27.9 47 34.3 35.3 64.3 28.7 53.8 "
)


def series(text, statistic="max"):
    return Series(1991, tuple(map(float, text.split())), statistic=statistic)


def table(folder, heading, text):
    path = folder / "gauge.csv"
    path.write_text(f"Year,{heading}\n" + "".join(f"{y},{v}\n" for y, v in enumerate(text.split(), 1991)))
    return path


def shuffled(parent, n):
    return tuple(np.random.default_rng(3).permutation(parent.ppf((np.arange(n) + 0.5) / n)))


def limits_of(estimates):
    return [[float(each[key]) for key in ("value", "lower", "upper")] for each in estimates]


@pytest.mark.slow
def test_every_command_has_the_digits_of_the_design_values(data):
    request = Request(return_periods=(100.0,), resamples=100, seed=5)
    found = design_values(as_series("uccle"), Settings(model=Model("gamma", "ml", "sqrt"), request=request))
    expected, asked = limits_of(map(vars, found.estimates)), ("--return-periods", 100)
    assert limits_of(rainbow_json("fit", "uccle", *RECOMMENDED, *asked)["estimates"]) == expected
    (row,) = [m for m in rainbow_json("compare", "uccle", *RECOMMENDED, *asked)["models"] if m["recommended"]]
    assert limits_of(row["estimates"]) == expected
    for model in ({"recommended": True}, {"distribution": "recommended"}):
        options = OptionStore(model, return_periods=(100,))
        (station,) = read_stations(options, ("uccle", data / "uccle.DTA"))
        assert limits_of(csv.DictReader(analyse_station(options, station).lines, COLUMNS)) == expected
    value, lower, upper = expected[0]
    assert rainbow_json("event", "uccle", value, *RECOMMENDED)["return_period"] == pytest.approx(
        100, rel=1e-3
    )
    assert rainbow_json("event", "uccle", lower, *RECOMMENDED)["return_period_upper"] == pytest.approx(100)
    assert rainbow_json("event", "uccle", upper, *RECOMMENDED)["return_period_lower"] == pytest.approx(100)


def test_idf_and_dependable_take_it_for_each_duration_and_period():
    asked = ("--return-periods", 10, *RECOMMENDED)
    (row, _) = rainbow_json("idf", "synthetic-daily", "--durations", "1d,3d", *asked)["rows"]
    (alone,) = rainbow_json("fit", "synthetic-daily", "--statistic", "max", *asked)["estimates"]
    assert (row["depth"], row["upper"]) == (alone["value"], alone["upper"])
    periods = rainbow_json("dependable", "synthetic-daily", "--months", 1, *RECOMMENDED)["periods"]
    alone = rainbow_json("fit", "synthetic-daily", "--decade", 2, "--exceedance", "80,50,20", *RECOMMENDED)
    assert periods[1]["estimates"] == alone["estimates"]


@pytest.mark.parametrize("name", ["uccle", "bombay-october"])
def test_every_page_of_a_fit_shows_it(name):
    analysis = analysed(name, 100, distribution="recommended")
    plots = probability_chart, histogram_chart, *pages.OTHER_PLOTS.values()
    shown = [pages.chart_page(draw, analysis) for draw in plots]
    shown += [page(analysis) for page in (pages.goodness_of_fit_page, pages.whole_result_page)]
    assert all(layer.x for page in shown for chart in page.charts for layer in chart.layers)
    text = page_text(shown[-1], charts=True)
    assert "Recommended method" in text and "Bayesian" in text and "nan" not in text


@pytest.mark.parametrize("option", [{"method": "ml"}, {"transform": "log"}, {"constant": 5}])
def test_it_takes_no_estimator_or_transformation(option):
    with pytest.raises(FitError, match=f"--{next(iter(option))} does not go with it"):
        analysed("uccle", distribution="recommended", **option)


def test_stepping_through_the_distributions_leaves_it_out():
    sample = sample_of("uccle")
    assert cycle_model_field(Model("normal"), "distribution", sample, -1).distribution != "recommended"
    assert cycle_model_field(Model("recommended"), "distribution", sample).distribution == "normal"


def test_an_unknown_kind_is_asked_for_or_else_assumed_aloud():
    unknown = series(BOUNDED30, None)
    with pytest.raises(AmbiguousInputError) as raised:
        design_values(unknown, QUICK)
    assert (raised.value.option, raised.value.choices) == ("statistic", ("max", "min", "total", "mean"))
    assert "takes them as totals" in " ".join(report_analysis(unknown, QUICK).warnings)
    storms = Settings(request=Request(return_periods=(100.0,), resamples=0))
    comparison = compare_models(unknown, storms)
    assert "takes them as maxima" in " ".join(comparison.warnings)
    assert (
        comparison.recommended.headline.value
        == design_values(replace(unknown, statistic="max"), storms).headline.value
    )


@pytest.mark.parametrize(
    ("description", "statistic"),
    [
        ("Uccle, yearly maximum of daily rainfall", "max"),
        ("Débit minimum annuel", "min"),
        ("Precipitación máxima anual", "max"),
        ("Annual total", "total"),
        ("Mean annual maximum temperature", None),
        ("Annual maximum and annual minimum", None),
        ("Maximiliano, October", None),
    ],
)
def test_a_description_may_spell_out_the_kind(description, statistic):
    assert statistic_of(Series(2000, (1,), description)) == statistic


@pytest.mark.parametrize(
    ("statistic", "kind", "exceedance"),
    [("max", "maxima", 1), ("min", "minima", 95), ("total", "totals", 80), ("mean", "totals", 80)],
)
def test_each_kind_leads_with_its_own_design_value(statistic, kind, exceedance):
    design = design_values(series(LOW_FLOWS, statistic), QUICK)
    assert (series_kind_of(design.sample.series), design.headline.exceedance_percent) == (kind, exceedance)


def test_a_report_leads_with_it_unless_a_model_is_named():
    uccle = as_series("uccle")
    comparison, analysis = compare_models(uccle, QUICK), report_analysis(uccle, QUICK)
    assert analysis.estimates == design_values(uccle, QUICK).estimates
    assert (
        "gives the recommended answer"
        in frequency_report(analysis, comparison, None, (), ()).findings[-1].text
    )
    named = report_analysis(uccle, Settings(model=Model("normal"), request=analysis.request))
    choice = frequency_report(named, comparison, analysis, (), ()).findings[-1]
    assert "lies outside that interval" in choice.text and choice.tone == "caution"


def test_a_classical_model_in_doubt_points_to_it():
    def points(*arguments):
        found = rainbow_json(*arguments, "--resamples", 200)["warnings"]
        return any("--distribution recommended" in each for each in found)

    assert points("fit", "uccle") and not points("fit", "bombay-total")
    assert points("event", "uccle", 78) and not points("event", "uccle", 78, "--distribution", "gumbel")
    assert points("idf", "synthetic-daily", "--durations", "1d,2d", "--distribution", "exponential")
    assert points("dependable", "synthetic-daily", "--months", 7, "--distribution", "pareto")
    passed = analysed(series(PARETO30), 200, distribution="pareto")
    assert not passed.rejected and "this model's 306.1 lies outside" in " ".join(passed.warnings)


def test_compare_does_not_take_a_pareto_tail_for_storms():
    """The true 100-year value is 110. Gumbel by moments gives 112, and GEV by lmoments3 121."""
    comparison = compare_models(series(PARETO30), QUICK)
    best = comparison.recommended.headline
    assert best.lower < 110 < best.upper and best.value == pytest.approx(121, rel=0.1)
    assert {row[0].text: row[1].text for row in compare.comparison_table(comparison).rows}[
        "Pareto"
    ] == "apart"


def test_compare_does_not_cap_storms_and_names_each_upper_bound():
    comparison = compare_models(series(BOUNDED30), QUICK)
    assert 80 < comparison.recommended.headline.value < 95
    assert "gen. Pareto 74.9" in " ".join(compare.comparison_table(comparison).notes)
    assert ("Upper bound", "74.9") in [
        (label, text[:4])
        for label, text in pages.model_facts(analysed(series(BOUNDED30), distribution="genpareto")).items
    ]


def test_compare_lets_eight_values_choose_nothing():
    text = " ".join(page_text(compare.whole_result_page(compare_models(series(SHORT8), QUICK))).split())
    assert "8 values cannot choose" in text and " inf" not in text and " yes " not in text


def test_minima_take_the_low_tail_unless_the_high_one_is_typed(tmp_path):
    path, asked = table(tmp_path, "7-day minimum flow (m3/s)", LOW_FLOWS), ("--return-periods", "10,100")
    low, high = (
        rainbow_json("fit", path, *asked, "--resamples", 0, *flag) for flag in ((), ("--tail", "high"))
    )
    assert (low["tail"], low["estimates"][0]["exceedance_percent"]) == ("low", 90)
    assert (high["tail"], high["estimates"][0]["value"]) == ("high", pytest.approx(16.6, abs=0.05))
    design = rainbow_json("fit", path, *asked, *RECOMMENDED)
    assert [each["value"] for each in design["estimates"]] == pytest.approx([6.0, 3.9], rel=0.15)


@pytest.mark.parametrize(
    ("statistic", "tail", "version"), [("min", "high", 2), ("min", None, 1), ("max", "low", 1)]
)
def test_a_chosen_tail_is_kept_in_the_oldest_version_that_can(tmp_path, statistic, tail, version):
    document, path = (
        Document(series(LOW_FLOWS, statistic), Settings(request=Request(tail=tail))),
        tmp_path / "a.DTA",
    )
    save_document(document, path)
    assert f"version = {version}" in sidecar_path(path).read_text()
    draft = Draft()
    draft.write(document)
    assert open_dta(path).settings.request.tail == draft.read()[0].settings.request.tail == tail
    draft.discard()


def test_the_high_tail_of_a_version_1_sidecar_was_no_choice(tmp_path):
    path = tmp_path / "a.DTA"
    save_document(Document(series(LOW_FLOWS, "min")), path)
    sidecar_path(path).write_text('version = 1\n[series]\nstatistic = "min"\n[request]\ntail = "high"\n')
    assert rainbow_json("fit", path, "--resamples", 0)["tail"] == "low"


def test_a_slipped_decimal_is_named_with_the_answer_without_it(tmp_path):
    path = table(tmp_path, "Annual maximum daily rain (mm)", SLIPPED)
    others = [float(each) for each in SLIPPED.split() if each != "620"]
    assert f"Without it the mean is {np.mean(others):.1f}," in rainbow_json("series", path)["warnings"][0]
    asked = ("--return-periods", 100, "--resamples", 0)
    for command, model in (("fit", "gumbel"), ("compare", "recommended")):
        (without,) = rainbow_json("fit", path, *asked, "--distribution", model, "--exclude", 2005)[
            "estimates"
        ]
        first, *rest = rainbow_json(command, path, *asked)["warnings"]
        assert "620 in 2005" in first and f"100-year value is {without['value']:.3g}," in first
        assert "slipped" not in " ".join(rest)
    assert "620 in 2005" in rainbow_json("design", path)["warnings"][0]


@pytest.mark.parametrize("factors", [{3: 0.1}, {3: 100}, {3: 10, 20: 10}])
def test_slips_of_other_sizes_and_in_twos(factors):
    clean = series(BOUNDED30)
    values = tuple(value * factors.get(index, 1) for index, value in enumerate(clean.values))
    assert slipped_years(dict(enumerate(values, 1991))) == tuple(1991 + index for index in factors)
    assert not slipped_years(dict(clean.observed))


def test_real_maxima_raise_no_alarm_of_a_slip(references):
    stations = np.loadtxt(references / "swiss-rainfall.csv", delimiter=",", skiprows=1)[:, 1:].T
    assert not any(slipped_years(dict(enumerate(values))) for values in stations)


@pytest.mark.parametrize(
    ("shape", "scale", "said"),
    [(-0.35, 10, "shorter tail"), (0.1, 10, None), (0.6, 10, "heavier tail"), (0.1, 2, "temperatures")],
)
def test_it_says_when_the_record_contradicts_the_prior(shape, scale, said):
    values = shuffled(stats.genextreme(-shape, 35, scale), 60)
    found = design_values(replace(as_series(values), statistic="max"), QUICK).prior_warnings
    assert [said in each for each in found] == [True] * bool(said)


def test_floods_with_dry_years_come_near_bulletin_17c(stations):
    """Its example 2 gives 13,820 cfs for 100 years."""
    with (stations / "b17c_orestimba_creek.csv").open() as file:
        values = [float(row[-1]) for row in list(csv.reader(file))[1:]]
    analysis = design_values(replace(as_series(values), statistic="max"), QUICK)
    assert analysis.fit.nil_count == 12 and analysis.headline.value == pytest.approx(13_820, rel=0.1)


def test_sea_levels_come_near_coles(stations):
    """Coles (2001), section 3.4.1: 4.69 m for 100 years, with a profile interval of 4.50 to 5.27."""
    found = design_values(
        replace(open_file(stations / "portpirie.csv").series, statistic="max"), QUICK
    ).headline
    assert found.value == pytest.approx(4.69, abs=0.15)
    assert (found.lower, found.upper) == pytest.approx((4.50, 5.27), abs=0.25)

import pytest

from rainbow_tui.analyses.design.compute import design_values
from rainbow_tui.analyses.design.pages import design_json, design_screen_page, whole_result_page
from rainbow_tui.engine.settings import Request, Settings
from tests.fitting import as_series


def designed(name, **request):
    return design_values(as_series(name), Settings(request=Request(resamples=100, **request)))


@pytest.mark.parametrize(
    ("name", "opening", "kind", "axis"),
    [
        ("uccle", "The 100-year value is", "50 yearly maxima", "Return period"),
        (
            "bombay-october",
            "The value exceeded four years in five is",
            "37 yearly totals (6 nil)",
            "Exceedance",
        ),
    ],
)
def test_the_screen_has_the_answer_its_basis_a_short_table_and_the_curve(name, opening, kind, axis):
    page = design_screen_page(designed(name))
    assert page.verdict.startswith(opening) and kind in page.verdict and not page.warnings
    assert len(page.tables[0].rows) <= 6 and page.charts[0].x.label.startswith(axis)


def test_a_long_list_is_cut_on_the_screen_alone_and_only_the_headlines_reach_is_a_caution():
    design = designed("uccle", return_periods=(2, 3, 5, 10, 20, 30, 50, 100, 1000))
    assert [row[0].text for row in design_screen_page(design).tables[0].rows] == [
        "10",
        "20",
        "30",
        "50",
        "100",
        "*1000",
    ]
    assert len(whole_result_page(design).tables[0].rows) == 9 and not whole_result_page(design).warnings
    assert "extrapolation" in whole_result_page(designed("uccle", return_periods=(1000,))).warnings[0]


def test_the_json_keeps_every_digit_and_says_where_the_kind_came_from():
    design = designed("uccle")
    data = design_json(design)
    assert (data["n"], data["kind"], data["tail"]) == (50, "maxima", "high")
    assert data["estimates"][-1]["value"] == design.headline.value
    assert "maxima" in data["basis"] and "going by the description" in data["notes"][-1]

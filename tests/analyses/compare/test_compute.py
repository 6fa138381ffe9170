from functools import cache

import numpy as np
import pytest

from rainbow_tui.analyses.compare.compute import compare_models, rerank
from rainbow_tui.analyses.compare.pages import model_ranking_page, whole_result_page
from rainbow_tui.engine.distributions import DISTRIBUTIONS
from rainbow_tui.engine.settings import Model, Request, Settings
from rainbow_tui.views.output.text import page_text
from tests.fitting import analysed, as_series


@cache
def compared(source, model=None):
    return compare_models(as_series(source), Settings(model=model or Model(), request=Request(resamples=400)))


@pytest.mark.parametrize(("name", "papers_choice"), [("uccle", "gumbel"), ("bombay-total", "normal")])
def test_the_recommended_answer_leads_and_the_papers_model_agrees_with_it(name, papers_choice):
    comparison = compared(name)
    assert comparison.candidates[0].analysis is comparison.recommended
    assert comparison.recommended.model == Model("recommended")
    theirs = next(each for each in comparison.acceptable_analyses if each.model.distribution == papers_choice)
    assert not theirs.outside_recommended
    assert model_ranking_page(comparison).verdict.startswith("The recommended 100-year value is")


def test_every_distribution_and_the_users_own_model_take_part():
    models = [each.model for each in compared("uccle", Model("gev", "ml")).candidates]
    assert {model.distribution for model in models} == {*DISTRIBUTIONS, "recommended"}
    assert {model.transform for model in models} == {"none", "sqrt", "cbrt", "boxcox", "smemax"}
    assert Model("gev", "ml") in models and len(set(models)) == len(models)


@pytest.mark.parametrize("name", ["recommended", "gumbel"])
def test_a_row_has_the_numbers_that_adopting_it_gives(name):
    row = next(each for each in compared("uccle").fitted if each.model.distribution == name)
    alone = analysed("uccle", 400, distribution=name, exceedance=[80], return_periods=[100])
    assert (row.estimates, row.tests) == (alone.estimates, alone.tests)


@pytest.mark.parametrize(("ranking", "indicator"), [("rmse", "rmse"), ("d-index", "d_index")])
def test_ranking_by_another_column(ranking, indicator):
    scores = [getattr(each.indicators, indicator) for each in rerank(compared("uccle"), ranking).fitted]
    assert scores == sorted(scores)


def test_a_failed_fit_is_a_row_with_its_reason():
    comparison = compared(tuple(np.random.default_rng(1).normal(0, 1, 30)))
    assert "needs values above zero" in comparison.candidates[-1].failure
    text = " ".join(page_text(whole_result_page(comparison), charts=True).split())
    assert "gamma: The gamma distribution needs values above zero" in text


def test_it_says_so_when_no_model_fits():
    two_clusters = np.random.default_rng(1).normal(np.tile([20, 200], 40), 2)
    comparison = compared(tuple(two_clusters))
    assert comparison.recommended.rejected and not comparison.acceptable_analyses
    assert model_ranking_page(comparison).verdict.startswith("No model fits")

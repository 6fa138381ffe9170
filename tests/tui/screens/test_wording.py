"""A screen points to its own rows, where a message suggests a remedy."""

import ast
import re

import pytest

from rainbow_tui.engine.messages import Remedy, spell_remedies
from rainbow_tui.tui.screens.common.wording import word_remedy_for_screen
from tests.conftest import ROOT
from tests.tui.pilot import running


@pytest.mark.parametrize(
    ("wanted", "importing", "shown"),
    [
        (Remedy("max_missing"), True, "'Most missing' on page 3"),
        (Remedy("unit", "0.1 mm"), True, "'Unit' set to 0.1 mm on page 2"),
        (Remedy("year_start", "4"), False, "'Period' set to April on Import page 1"),
        (Remedy("keep_flagged"), False, "'Flagged values' on Import page 2"),
        (Remedy("exclude", "2005"), False, "'Excluded years' set to 2005 on the Settings page"),
        (Remedy("from_year", "1899"), False, "'Period' set to 1899- on the Settings page"),
        (Remedy("statistic"), False, "'Values are' on the Settings page"),
        (Remedy("analysis", "peaks"), False, "Peaks (main menu: a, then p)"),
    ],
)
def test_a_remedy_becomes_a_row(wanted, importing, shown):
    assert word_remedy_for_screen(wanted, importing) == shown


def test_what_only_looks_like_a_flag_stays():
    assert (
        spell_remedies("rain --unit.csv has no values", word_remedy_for_screen)
        == "rain --unit.csv has no values"
    )


@pytest.mark.slow
def test_no_message_spells_a_flag():
    """Below the front ends, that is: a screen could not turn it into a row."""
    spelt = []
    for package in ("analyses", "engine", "files", "jobs", "options", "views"):
        for path in (ROOT / "rainbow_tui" / package).rglob("*.py"):
            nodes = list(ast.walk(ast.parse(path.read_text(encoding="utf-8"))))
            docstrings = {node.value for node in nodes if isinstance(node, ast.Expr)}
            texts = [n.value for n in nodes if isinstance(n, ast.Constant) and n not in docstrings]
            texts = [text for text in texts if isinstance(text, str) and not text.startswith("rainbow ")]
            spelt += [(path.name, text) for text in texts if re.search(r"(?<![\w-])--[a-z]{2}", text)]
    assert spelt == []


@pytest.mark.slow
async def test_the_row_that_a_warning_names_is_on_that_page(data):
    async with running(data / "synthetic-daily.csv") as user:
        await user.press("!")
        assert "('Most missing' set to 5 on page 3) would bring it back" in user.words
        await user.press("escape", "3")
        assert user.line_with("› Most missing")
        await user.press("a", "f", "!")
        assert "'Correction' set to Weiss on page 1" in user.words and "--" not in user.text
        await user.press("escape", "1")
        assert user.line_with("  Correction  ")

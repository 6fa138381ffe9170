import pytest
from hypothesis import given
from hypothesis import strategies as st
from rich.cells import cell_len

from rainbow_tui.views.page.ascii import to_ascii, to_ascii_same_width
from rainbow_tui.views.page.numbers import strip_control_characters


@pytest.mark.parametrize(
    ("text", "plain"),
    [
        ("χ² ≤ 3.8", "chi2 <= 3.8"),
        ("Q/√n", "Q/sqrt n"),
        ("ξ = −0.3 ± 0.1", "xi = -0.3 +/- 0.1"),
        ("Fréchet, São Paulo, m³/s, ET₀", "Frechet, Sao Paulo, m3/s, ET0"),
        ("雨", "?"),
    ],
)
def test_notation_stays_readable(text, plain):
    assert to_ascii(text) == plain


def test_borders_keep_their_shape():
    assert to_ascii_same_width("╭──╮│ │") == "+--+| |"


@given(st.text(st.characters(categories=["L", "N", "P", "Sm", "So"])).map(strip_control_characters))
def test_any_text_becomes_ascii_and_laid_out_text_keeps_its_width(text):
    assert to_ascii(text).isascii()
    assert to_ascii_same_width(text).isascii()
    assert len(to_ascii_same_width(text)) == cell_len(text)

"""A column's distinct texts, whether they come one by one or in long runs."""

from hypothesis import given, settings
from hypothesis import strategies as st

from rainbow_tui.files.cells.grid import ProgressMeter, grid_from_text

_RUNS = st.tuples(st.sampled_from(["", "1", "Synthetic 1", "Synthetic 2", "x" * 200]), st.integers(1, 40))


@settings(derandomize=True, deadline=None, max_examples=60)
@given(st.lists(_RUNS, min_size=1, max_size=12))
def test_each_cell_keeps_its_text(runs):
    cells = [text for text, count in runs for _ in range(count)]
    grid = grid_from_text("".join(f"0,{cell}\n" for cell in cells).encode(), ",", ProgressMeter())
    labels = grid.distinct_cells(grid.filled_rows(0), 1, ProgressMeter())
    expected = [cell[:160] for cell in cells]
    assert labels.texts == list(dict.fromkeys(expected))
    assert [labels.texts[code] for code in labels.codes] == expected

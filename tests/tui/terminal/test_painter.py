import pyte
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from rich.color import ColorSystem
from rich.segment import Segment
from rich.style import Style

from rainbow_tui.tui.terminal.painter import Painter

STYLES = [
    "none",
    "bold",
    "red",
    "bold cyan",
    "reverse",
    "underline green",
    "on blue",
    "red on green",
    "bold reverse",
]
segments = st.builds(Segment, st.text("ab  ●雨", max_size=5), st.sampled_from(STYLES).map(Style.parse))
frames = st.lists(st.lists(segments, max_size=4), min_size=3, max_size=3)


def appearance(output):
    screen = pyte.Screen(41, 3)
    pyte.Stream(screen).feed(output)
    cells = [screen.buffer[y][x] for y in range(3) for x in range(41)]
    return [cell.bg if cell.data == " " and not (cell.reverse or cell.underscore) else cell for cell in cells]


@pytest.mark.slow
@settings(max_examples=100)
@given(st.lists(frames, min_size=1, max_size=4))
def test_the_terminal_ends_up_as_if_the_last_frame_were_sent_whole(history):
    painter = Painter(ColorSystem.STANDARD)
    whole = "\r\n".join("".join(style.render(text) for text, style, _ in row) for row in history[-1])
    assert appearance("".join(map(painter.paint, history))) == appearance(whole)


def test_only_what_changed_is_sent():
    painter = Painter(ColorSystem.STANDARD)
    painter.paint([[Segment("the design value is 164 mm")], [Segment("unchanged")]])
    frame = [[Segment("the design value is 165 mm")], [Segment("unchanged")]]
    assert painter.paint(frame) == "\x1b[1;23H5"
    assert painter.paint(frame) == ""

"""What goes over the wire, counted on a real pseudo-terminal at 80x24."""

import base64
import re
import signal
import subprocess
import sys

import pytest

from rainbow_tui.files.stored.drafts import stored_drafts
from tests.conftest import ROOT
from tests.tui.pilot import write_series

if sys.platform == "win32":
    pytest.skip("Windows has no pseudo-terminals", allow_module_level=True)

from tests.tui.terminal.emulator import LITE_BUDGETS, Terminal, lite_bytes

MOUSE_ON = b"\x1b[?1000h"


def colours(output):
    codes = b";".join(re.findall(rb"\x1b\[([\d;]*)m", output)).split(b";")
    return {int(code) for code in codes if code and int(code) >= 30}


@pytest.mark.slow
def test_lite_keeps_to_its_byte_budgets():
    with Terminal("bombay-total", "--lite") as terminal:
        sent = lite_bytes(terminal)
        assert all(sent[step] <= most for step, most in LITE_BUDGETS.items()), sent
        assert MOUSE_ON not in terminal.received
        assert colours(terminal.received) <= set(range(30, 38))


@pytest.mark.slow
def test_keys_typed_before_the_start_are_kept_then_nothing_is_sent_while_idle():
    with Terminal("bombay-october") as terminal:
        terminal.expect("164", "sn10\r\x1bfttt4", gone="tests to follow")
        assert re.search(r"164.*\n.* 105 .*\n.* 75 ", terminal.text)

        terminal.expect("clipboard", "c\r")
        copied = base64.b64decode(re.search(rb"\x1b\]52;c;(.*?)\x07", terminal.received)[1]).decode()
        assert round(float(copied.splitlines()[1].split("\t")[2])) == 164

        terminal.resize(120, 40)
        terminal.expect("95 % interval", "2", gone="Upper")
        assert "Esc Back" in terminal.text.splitlines()[39]
        terminal.expect("Accept", "4e")
        assert terminal.listen(1.2) == 0

        terminal.expect("Quit?", "\x1b\x11")
        terminal.send("q")
        terminal.listen(5)
        assert terminal.process.wait(30) == 0
        assert b"\x1b[?1049l" in terminal.received


@pytest.mark.slow
def test_an_old_terminal_gets_ascii_and_no_colour_and_may_send_latin_1(tmp_path):
    station = write_series(tmp_path, [52, 61, 48, 75, 90, 66, 58, 120, 71, 55], "São Tomé")
    with Terminal(station, LC_ALL=None, LC_CTYPE=None, LANG="C", NO_COLOR="1") as terminal:
        terminal.expect("Sao Tome")
        terminal.expect("unit m?", b"sum\xb3\r")
        terminal.expect("R2", "\x1bf")
        terminal.expect("Help: Probability plot", "?")
        assert terminal.received.isascii()
        assert not colours(terminal.received)


@pytest.mark.slow
@pytest.mark.parametrize("ending", ["hang-up", "kill"])
def test_a_dropped_connection_leaves_no_process_and_loses_no_setting(ending):
    with Terminal("uccle") as terminal:
        terminal.expect("nil ≤ 25", "sn25\r")
        if ending == "hang-up":
            terminal.hang_up()
        else:
            terminal.process.terminate()
            terminal.listen(5)
        assert terminal.process.wait(30) - 128 == (signal.SIGHUP if ending == "hang-up" else signal.SIGTERM)
    (draft,) = stored_drafts()
    assert draft.read()[0].settings.selection.nil == 25


def test_without_a_terminal_it_says_so_and_points_to_the_subcommands():
    run = subprocess.run([sys.executable, "-m", "rainbow_tui"], input="", capture_output=True, text=True)
    assert run.returncode != 0
    assert "needs a terminal" in run.stderr and "rainbow design" in run.stderr
    assert "Traceback" not in run.stderr


@pytest.mark.slow
def test_the_way_to_the_menu_and_the_plot_loads_nothing_heavy():
    script = """
import asyncio, sys
from tests.tui.pilot import running
async def main():
    async with running() as user:
        print("33 values" in user.text, {"numpy", "charset_normalizer"} & sys.modules.keys())
        await user.press("f")
        heavy = {"pandas", "scipy.stats", "scipy.optimize", "matplotlib", "jinja2"}
        print("R²" in user.text, sorted(heavy & sys.modules.keys()))
asyncio.run(main())
"""
    run = subprocess.run([sys.executable, "-c", script], cwd=ROOT, capture_output=True, text=True, check=True)
    assert run.stdout == "True set()\nTrue []\n"

import errno
import io
import sys
import threading

import pytest

from rainbow_tui.cli.progress import progress_bar


class Terminal(io.StringIO):
    is_gone = False

    def isatty(self):
        return True

    def write(self, text):
        if self.is_gone:
            raise OSError(errno.EIO, "The terminal has gone.")
        return super().write(text)


@pytest.fixture(autouse=True)
def capable_terminal(monkeypatch):
    monkeypatch.setenv("TERM", "xterm")


def test_the_bar_is_ascii_seldom_redrawn_and_erased_and_starts_no_thread(monkeypatch):
    monkeypatch.setattr(sys, "stderr", terminal := Terminal())
    threads = set(threading.enumerate())
    with progress_bar() as progress:
        for step in range(1, 1000):
            progress(step / 1000)
        assert set(threading.enumerate()) <= threads and sys.stderr is terminal
        assert terminal.getvalue().rfind("\x1b[?25h") > terminal.getvalue().rfind("\x1b[?25l")
    sent = terminal.getvalue()
    assert sent.isascii() and len(sent) < 500 and sent.endswith("\x1b[2K")


def test_the_work_goes_on_when_the_terminal_has_gone(monkeypatch):
    monkeypatch.setattr(sys, "stderr", terminal := Terminal())
    with progress_bar() as progress:
        terminal.is_gone = True
        progress(0.5)


def test_there_is_no_bar_without_a_terminal(capsys):
    with progress_bar() as progress:
        assert progress is None
    assert capsys.readouterr().err == ""

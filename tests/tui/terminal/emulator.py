"""The real command on a pseudo-terminal, with an emulator on the other end."""

import fcntl
import os
import pty
import select
import signal
import struct
import subprocess
import sys
import termios
import time

import pyte

# Takes the terminal as its controlling one, as under sshd, and then runs the command.
START = (
    "import fcntl, runpy, termios; fcntl.ioctl(0, termios.TIOCSCTTY, 0); "
    "runpy.run_module('{}', run_name='__main__')"
)
LITE_BUDGETS = {"menu": 12_000, "page": 5_000, "move": 600, "idle": 0}


class Screen(pyte.Screen):
    def restore_cursor(self, *_, **__):
        """pyte takes the request for a keyboard protocol for this."""


class Terminal:
    def __init__(self, *arguments, size=(80, 24), cwd=None, module="rainbow_tui", **environment):
        self.screen = Screen(*size)
        self._stream = pyte.ByteStream(self.screen)
        self.received = b""
        self._master, slave = pty.openpty()
        self.resize(*size)
        inherited = {name: value for name, value in os.environ.items() if name not in ("COLUMNS", "LINES")}
        self.process = subprocess.Popen(
            [sys.executable, "-c", START.format(module), *map(str, arguments)],
            stdin=slave,
            stdout=slave,
            stderr=slave,
            cwd=cwd,
            env={name: value for name, value in (inherited | environment).items() if value is not None},
            start_new_session=True,
        )
        os.close(slave)

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.hang_up()
        if self.process.poll() is None:
            self.process.send_signal(signal.SIGKILL)
        self.process.wait()

    @property
    def text(self):
        return "\n".join(line.rstrip() for line in self.screen.display)

    def resize(self, width, height):
        self.screen.resize(height, width)
        fcntl.ioctl(self._master, termios.TIOCSWINSZ, struct.pack("HHHH", height, width, 0, 0))

    def hang_up(self):
        if self._master is not None:
            os.close(self._master)
            self._master = None

    def send(self, keys):
        os.write(self._master, keys if isinstance(keys, bytes) else keys.encode())

    def listen(self, seconds):
        """The number of bytes that arrive before a silence of this length."""
        before = len(self.received)
        while self._receive(seconds):
            pass
        return len(self.received) - before

    def expect(self, text, keys="", gone=None):
        """Type, wait until the screen shows `text` and no longer `gone`, and count the bytes that took."""
        before, deadline = len(self.received), time.monotonic() + 30
        self.send(keys)
        while text not in self.text or (gone and gone in self.text):
            waiting = self._receive(0.05) or (self.process.poll() is None and time.monotonic() < deadline)
            assert waiting, f"{text!r} never showed:\n{self.text}"
        self.listen(0.1)
        return len(self.received) - before

    def read(self, seconds):
        """What arrives within this time, not yet shown."""
        try:
            return os.read(self._master, 65536) if select.select([self._master], [], [], seconds)[0] else b""
        except OSError:
            return b""

    def show(self, data):
        self.received += data
        self._stream.feed(data)

    def _receive(self, seconds):
        self.show(data := self.read(seconds))
        return bool(data)


def lite_bytes(terminal):
    """The most that each kind of step in LITE_BUDGETS costs, on a walk through the sample bombay-total."""
    down, right = "\x1b[B", "\x1b[C"
    menu, pages, moves = terminal.expect("33 values"), [], [terminal.expect("› s", down)]
    for keys, text in [
        ("f", "95 % interval"),
        ("d", "Log-normal"),
        ("v", "Linear axes"),
        ("3", "Years in each class"),
        ("4", "Upper"),
        ("5", "Kolmogorov"),
        ("6", "Parameters"),
        ("7", "AIC"),
        ("?", "Help: Compare"),
        ("\x1b1", "Plotting position"),
        ("\x1bh", "Cumulative deviation /"),
        ("s", "Nil value"),
    ]:
        pages.append(terminal.expect(text, keys))
        if keys in ("7", "\x1b1", "s"):
            moves.append(terminal.expect("", down))
        if keys in ("f", "3", "\x1bh"):
            moves += [terminal.expect("▲", right) for _ in range(3)]
    terminal.expect("Accept", "n")
    return {"menu": menu, "page": max(pages), "move": max(moves), "idle": terminal.listen(1.2)}

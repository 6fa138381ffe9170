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
    "runpy.run_module('rainbow_tui', run_name='__main__')"
)


class Screen(pyte.Screen):
    def restore_cursor(self, *_, **__):
        """pyte takes the request for a keyboard protocol for this."""


class Terminal:
    def __init__(self, *arguments, size=(80, 24), cwd=None, **environment):
        self.screen = Screen(*size)
        self._stream = pyte.ByteStream(self.screen)
        self.received = b""
        self._master, slave = pty.openpty()
        self.resize(*size)
        inherited = {name: value for name, value in os.environ.items() if name not in ("COLUMNS", "LINES")}
        self.process = subprocess.Popen(
            [sys.executable, "-c", START, *map(str, arguments)],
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

    def _receive(self, seconds):
        try:
            data = os.read(self._master, 65536) if select.select([self._master], [], [], seconds)[0] else b""
        except OSError:
            return False
        self.received += data
        self._stream.feed(data)
        return bool(data)

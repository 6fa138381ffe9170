"""Textual's POSIX driver, with a keyboard reader that stands up to slow links and old terminals."""

import codecs
import os
import re
import select
import signal

from textual import events
from textual._xterm_parser import XTermParser
from textual.drivers.linux_driver import LinuxDriver
from textual.message import Message

# Textual would take an Escape that starts no sequence, and the next key, for Alt and that key.
_LONE_ESCAPE = re.compile(r"\x1b(?=[^\[O])")
_ESCAPE_KEY = "\x1b[27u"


class PosixDriver(LinuxDriver):
    def run_input_thread(self) -> None:
        """Read keys from the terminal and post them to the application until it exits."""
        parser = XTermParser()
        # A Latin-1 terminal sends bytes that are not UTF-8.
        decode = codecs.getincrementaldecoder("utf-8")("replace").decode
        while not self.exit_event.is_set():
            messages: list[Message] = []
            if select.select([self.fileno], [], [], 0.05)[0]:
                if not (data := self._read_input()):
                    os.kill(os.getpid(), signal.SIGHUP)
                    return
                if text := _LONE_ESCAPE.sub(_ESCAPE_KEY, decode(data)):
                    messages += parser.feed(text)
            for message in (*messages, *parser.tick()):
                # Enter arrives as a line feed if it was typed before the application had started.
                is_line_feed = isinstance(message, events.Key) and message.key == "ctrl+j"
                self.process_message(events.Key("enter", "\r") if is_line_feed else message)

    def _read_input(self) -> bytes:
        """Return the bytes that the terminal has sent, or none if it is gone."""
        try:
            return os.read(self.fileno, 4096)
        except OSError:
            return b""

    def set_mouse_reporting(self, wanted: bool) -> None:
        if wanted != self._mouse:
            self._disable_mouse_support()
            self._mouse = wanted
            self._enable_mouse_support()

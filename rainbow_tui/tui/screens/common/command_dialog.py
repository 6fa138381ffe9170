"""The command line that gives the same numbers as a screen."""

from collections.abc import Sequence
from functools import partial

from rich.cells import cell_len, chop_cells

from rainbow_tui.inputs.command_line import command_text, shell_quote
from rainbow_tui.tui.widgets.dialogs import MessageDialog
from rainbow_tui.tui.widgets.keys import action
from rainbow_tui.tui.workspace.workspace import Workspace
from rainbow_tui.views.page.lines import Line, Span, paragraph

_HINT = "Run it in the folder where you started this program to get the same numbers."


class CommandDialog(MessageDialog):
    app: Workspace
    BINDINGS = [action("c", "copy", "Copy", "Copy the command to the clipboard")]

    def __init__(self, words: list[str], caveat: str) -> None:
        super().__init__("Command line", self._wrap_command)
        self._words, self._caveat = words, caveat

    def _wrap_command(self, width: int) -> Sequence[Line]:
        """Break the command into lines with backslashes, as a shell reads it, and add a remark."""
        look, rows = self.app.look, [""]
        for word in _join_flags_to_values([shell_quote(word, look.ascii_only) for word in self._words]):
            if rows[-1] and cell_len(f"{rows[-1]}{word} \\") > width:
                rows[-1:] = [f"{rows[-1]}\\", ""]
            rows[-1] += f"{word} "
        command = [
            [Span(piece, "strong")] for row in rows for piece in chop_cells(row.rstrip(), max(2, width))
        ]
        remark = paragraph(look.text(self._caveat or _HINT), width, "caution" if self._caveat else "muted")
        return [*command, [], *remark]

    def action_copy(self) -> None:
        self.close(partial(self.app.copy, command_text(self._words)))


def _join_flags_to_values(words: list[str]) -> list[str]:
    groups: list[str] = []
    for previous, word in zip(["", *words], words, strict=False):
        if previous.startswith("--") and not word.startswith("--"):
            groups[-1] += f" {word}"
        else:
            groups.append(word)
    return groups

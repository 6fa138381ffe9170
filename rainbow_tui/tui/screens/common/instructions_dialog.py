"""The dialog that tells how another program reads a file that was just written."""

from collections.abc import Sequence
from functools import partial

from rainbow_tui.outputs.exports import Instructions
from rainbow_tui.tui.widgets.dialogs import MessageDialog
from rainbow_tui.tui.widgets.keys import action
from rainbow_tui.tui.workspace.workspace import Workspace
from rainbow_tui.views.page.lines import Line, paragraph


class InstructionsDialog(MessageDialog):
    app: Workspace
    BINDINGS = [action("c", "copy", "Copy", "Copy the lines to the clipboard")]

    def __init__(self, title: str, instructions: Instructions) -> None:
        super().__init__(title, self._wrap_instructions)
        self._instructions = instructions

    def _wrap_instructions(self, width: int) -> Sequence[Line]:
        text = self.app.look.text
        to_copy = [row for line in self._instructions.lines for row in paragraph(text(line), width, "strong")]
        lines = paragraph(text(self._instructions.text), width)
        return [*lines, [], *to_copy] if to_copy else lines

    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool:
        return action != "copy" or bool(self._instructions.lines)

    def action_copy(self) -> None:
        self.close(partial(self.app.copy, "".join(f"{line}\n" for line in self._instructions.lines)))

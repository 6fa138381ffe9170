"""A second line of keys, for screens with more everyday actions than one line holds."""

from collections.abc import Sequence

from rainbow_tui.tui.widgets.bars import KeyBar
from rainbow_tui.tui.widgets.keys import key_name, named_actions
from rainbow_tui.views.page.lines import Line, Span


class MoreKeys(KeyBar):
    def __init__(self, *action_ids: str) -> None:
        super().__init__()
        self._ids = action_ids

    def lines(self, width: int, height: int) -> Sequence[Line]:
        active = {each.binding.id: each.binding for each in named_actions(self.screen)}
        line = []
        for binding in (active[name] for name in self._ids if name in active):
            line += [Span(key_name(binding.key), "key"), Span(f" {binding.description}  ")]
        return [line]

"""A list that may have many thousands of rows."""

from collections.abc import Callable, Sequence
from typing import overload

from rainbow_tui.tui.widgets.options import CursorLines
from rainbow_tui.views.page.lines import Line


class Rows(CursorLines):
    """Only the rows in view are written. Subclasses give `count` and `row`."""

    def row(self, index: int, width: int) -> Line:
        raise NotImplementedError

    def lines(self, width: int, height: int) -> Sequence[Line]:
        self.reveal(self.cursor, height)
        return _OnDemand(self.count, lambda index: self.row(index, width - 1))


class _OnDemand(Sequence[Line]):
    def __init__(self, count: int, write: Callable[[int], Line]) -> None:
        self._indices, self._write = range(count), write

    def __len__(self) -> int:
        return len(self._indices)

    @overload
    def __getitem__(self, index: int) -> Line: ...
    @overload
    def __getitem__(self, index: slice) -> Sequence[Line]: ...
    def __getitem__(self, index: int | slice) -> Line | Sequence[Line]:
        if isinstance(index, slice):
            return [self._write(each) for each in self._indices[index]]
        return self._write(self._indices[index])

"""Keep the cells of a file as offsets into its bytes, so that reading a column costs no Python loop."""

from array import array
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import islice
from typing import Any

import numpy as np
from numpy.typing import NDArray

from rainbow_tui.engine.errors import Progress, RainbowError
from rainbow_tui.engine.frozen import frozen
from rainbow_tui.files.read_options import MAX_CELLS, MAX_COLUMNS, MAX_ROWS

Indices = NDArray[np.int32]
CellBytes = NDArray[np.uint8]
"""Each row holds the bytes of one cell, padded with zeros."""
NumberedRow = tuple[int, list[str]]
"""This pairs the number of a line in the file with its cells."""

UNIT_SEPARATOR = "\x1f"
DIGITS_TO_ZERO = bytes.maketrans(b"123456789", b"000000000")
BLOCK_BYTES = 1 << 20
_BLOCK_ROWS = 1 << 17
_MAX_CELL_BYTES = 160
_FIRST_BYTES = np.tri(_MAX_CELL_BYTES + 1, _MAX_CELL_BYTES, -1, np.uint8) * np.uint8(255)
_HASH_FACTOR = 0x9E3779B97F4A7C15
_NEWLINE = ord("\n")


class ProgressMeter:
    """A reporter of progress for reading a file, which takes an unknown number of passes over its rows."""

    def __init__(self, progress: Progress | None = None) -> None:
        self._progress = progress
        self._left = 1.0

    def advance(self, share_of_pass: float) -> None:
        """Report that a further share of one pass over the rows is done."""
        self._left *= 0.55**share_of_pass
        if self._progress:
            self._progress(1 - self._left)


@frozen(eq=False)
class DistinctCells:
    """A column stored as its distinct texts, with a code for each cell that says which text it holds."""

    texts: list[str]
    codes: Indices

    def map(self, function: Callable[[str], Any], dtype: type = bool) -> NDArray[Any]:
        """Apply a function once to each distinct text, and return its result for every cell."""
        mapped: NDArray[Any] = np.array([function(text) for text in self.texts], dtype=dtype)
        return mapped.take(self.codes)

    def counts(self) -> NDArray[np.intp]:
        counts = np.zeros(len(self.texts), np.intp)
        for part in cache_sized_slices(self.codes.size):
            counts += np.bincount(self.codes[part], minlength=counts.size)
        return counts


@frozen(eq=False)
class CellGrid:
    """The rows and cells of a file, stored as offsets into its bytes."""

    data: CellBytes
    bounds: Indices
    """Cell i lies between bounds[i] and bounds[i + 1]."""
    first_cell: Indices
    """This holds the index of the first cell of each row, and of the row after the last."""
    separator: str
    lines: Indices | None = None
    """This holds the line number of each row, if the rows are not simply the lines."""
    sheets: tuple[tuple[int, str], ...] = ()
    """Where sheets were joined, this holds how many lines come before each, and its name."""

    def line_number(self, row: int) -> int:
        return int(row + 1 if self.lines is None else self.lines[row])

    def describe_line(self, line: int, separator: str) -> str:
        """Name a line for a message, as `line 7`, `row 7` or `row 7 of sheet 1999`."""
        for before, sheet in reversed(self.sheets):
            if before < line:
                return f"row {line - before} of sheet {sheet}"
        return f"{'line' if separator else 'row'} {line}"

    def __len__(self) -> int:
        return self.first_cell.size - 1

    def row_cells(self, index: int) -> list[str]:
        start, stop = (self.bounds.item(cell) for cell in self.first_cell[index : index + 2].tolist())
        line = self.data[start + 1 : stop].tobytes().decode(errors="replace")
        return [cell.strip() for cell in line.split(self.separator)]

    def filled_rows(self, start: int) -> Indices:
        """Return the indices of the rows from `start` on that hold more than separators."""
        first = self.first_cell[start:]
        return np.arange(start, len(self), dtype=np.int32)[np.diff(self.bounds.take(first)) > np.diff(first)]

    def count_row_cells(self, rows: Indices) -> Indices:
        return self.first_cell[1:].take(rows) - self.first_cell.take(rows)

    def cropped(self, rows: Indices, columns: slice, meter: ProgressMeter) -> "CellGrid":
        """Return a grid of some columns of these rows, which must be in order. They keep their lines."""
        first, stop = self.first_cell.take(rows), self.first_cell[1:].take(rows)
        ends = self.bounds.take(
            stop if columns.stop is None else np.clip(first + columns.stop, first + 1, stop)
        )
        starts = np.minimum(self.bounds.take(np.minimum(first + columns.start, stop)) + 1, ends)
        if columns.stop is not None and columns.stop <= columns.start:
            starts = ends
        # Each row keeps the byte after its last cell, which becomes its line feed.
        edges = np.zeros(self.data.size + 1, np.int8)
        edges[starts] = 1
        edges[ends + 1] -= 1
        kept = self.data[np.cumsum(edges[:-1], dtype=np.int8).view(bool)]
        kept[np.cumsum(ends - starts + 1) - 1] = _NEWLINE
        grid = grid_from_text(kept.tobytes(), self.separator, meter)
        return replace(grid, lines=rows + 1) if rows.size else grid

    def cell_blocks(self, rows: Indices, columns: Indices | int, meter: ProgressMeter) -> Iterator[CellBytes]:
        """Yield the bytes of one cell from each of these rows, some thousands of rows at a time."""
        for some in cache_sized_slices(rows.size):
            part = rows[some]
            starts, lengths = self._locate_cells(part, columns if isinstance(columns, int) else columns[some])
            width = min(8 * max(-(-int(lengths.max()) // 8), 1), _MAX_CELL_BYTES)
            # This view gives that many bytes from any position as one item.
            windows = np.ndarray(self.data.size - width + 1, f"V{width}", self.data, strides=(1,))
            characters = windows[np.add(starts, 1, dtype=np.intp)].view(np.uint8).reshape(-1, width)
            characters &= _FIRST_BYTES[:, :width].take(lengths, axis=0, mode="clip")
            meter.advance(part.size / len(self))
            yield characters

    def _locate_cells(self, rows: Indices, column: Indices | int) -> tuple[Indices, Indices]:
        """Return the offset before a column's cell in each row, and its length, which is 0 in a short row."""
        if isinstance(column, int) and (rows[1:] - rows[:-1] == 1).all():
            first = self.first_cell[rows[0] : rows[-1] + 2]
            width = int(first[1] - first[0])
            # In a run of rows of one width, a column is a slice.
            if column < width and (first[1:] - first[:-1] == width).all():
                bounds = self.bounds[first[0] + column : first[-1] + 1]
                before = bounds[:-1:width].copy()
                return before, bounds[1::width] - before - 1
        cells, stop = self.first_cell.take(rows) + column, self.first_cell[1:].take(rows)
        present = cells < stop
        cells = np.minimum(cells, stop - 1, dtype=np.intp)
        before = self.bounds.take(cells)
        return before, (self.bounds[1:].take(cells) - before - 1) * present

    def distinct_cells(self, rows: Indices, columns: Indices | int, meter: ProgressMeter) -> DistinctCells:
        seen: dict[str, int] = {}
        codes = [np.empty(0, np.int32)]
        for characters in self.cell_blocks(rows, columns, meter):
            encoded, inverse = distinct_rows(characters)
            texts = list(map(str.strip, b"\n".join(encoded).decode(errors="replace").split("\n")))
            if rows.size <= _BLOCK_ROWS and len(set(texts)) == len(texts):
                return DistinctCells(texts, inverse.astype(np.int32))
            codes.append(np.array([seen.setdefault(text, len(seen)) for text in texts], np.int32)[inverse])
        return DistinctCells(list(seen), np.concatenate(codes))


def cache_sized_slices(size: int) -> Iterator[slice]:
    """Cut a range into slices that fit the processor's cache, as fresh memory costs more than arithmetic."""
    return (slice(at, at + _BLOCK_ROWS) for at in range(0, size, _BLOCK_ROWS))


def distinct_rows(characters: CellBytes) -> tuple[list[bytes], NDArray[np.intp]]:
    """Return a byte array's distinct rows and each row's index in them, by hashing, as sorting is slower."""
    as_text = characters.view(f"S{characters.shape[1]}").ravel()
    varying = [np.ascontiguousarray(word) for word in characters.view(np.uint64).T if (word != word[0]).any()]
    if not varying:
        return as_text[:1].tolist(), np.zeros(len(characters), np.intp)
    changes = np.logical_or.reduce([word[1:] != word[:-1] for word in varying])
    if np.count_nonzero(changes) < changes.size // 8:
        # Names and years come in long runs, of which the first rows will do.
        starts = np.append(0, changes.nonzero()[0] + 1)
        texts, codes = distinct_rows(characters[starts])
        return texts, codes.repeat(np.diff(starts, append=len(characters)))
    examples = np.empty(len(characters), np.intp)
    waiting, words = np.arange(len(characters)), varying
    bits = max(len(characters).bit_length() - 2, 8)
    slots = np.empty(1 << bits, np.intp)
    factor = _HASH_FACTOR
    while waiting.size:
        hashes = np.zeros(waiting.size, np.uint64)
        for word in words:
            factor = factor * _HASH_FACTOR % 2**64
            hashes += word
            hashes *= np.uint64(factor)
        hashes >>= np.uint64(64 - bits)
        places = hashes.view(np.int64)
        # The first row to reach a slot stands for its equals; rows that merely collide go round again.
        slots[places[::-1]] = waiting[::-1]
        examples[waiting] = owners = slots.take(places)
        differ = [word != whole.take(owners) for word, whole in zip(words, varying, strict=True)]
        collided = np.logical_or.reduce(differ).nonzero()[0]
        waiting, words = waiting[collided], [word[collided] for word in words]
    firsts = (examples == np.arange(examples.size)).nonzero()[0]
    codes = np.empty(firsts[-1] + 1, np.intp)
    codes[firsts] = np.arange(firsts.size)
    return as_text[firsts].tolist(), codes.take(examples)


def grid_from_text(data: bytes, separator: str, meter: ProgressMeter) -> CellGrid:
    """Split UTF-8 text with bare line feeds and no quoting into a grid of cells."""
    padding = (b"" if data.endswith(b"\n") else b"\n") + bytes(_MAX_CELL_BYTES)
    buffer = np.frombuffer(data + padding, np.uint8)
    # Memory that is never written costs nothing, so there is room for the most cells there can be.
    bounds = np.empty(min(len(data), MAX_CELLS) + 2, np.int32)
    first_cell = np.empty(min(len(data), MAX_ROWS) + 2, np.int32)
    bounds[0], first_cell[0] = -1, 0
    cells = rows = 0
    for at in range(0, buffer.size, BLOCK_BYTES):
        block = buffer[at : at + BLOCK_BYTES]
        is_end = block == _NEWLINE
        is_end |= block == ord(separator)
        ends = is_end.nonzero()[0]
        row_ends = (block.take(ends) == _NEWLINE).nonzero()[0]
        check_limit(cells + ends.size, MAX_CELLS, "cells")
        check_limit(rows + row_ends.size, MAX_ROWS, "rows")
        np.add(row_ends, cells + 1, out=first_cell[rows + 1 :][: row_ends.size])
        np.add(ends, at, out=bounds[cells + 1 :][: ends.size])
        cells, rows = cells + ends.size, rows + row_ends.size
        meter.advance(block.size / buffer.size)
    grid = CellGrid(buffer, bounds[: cells + 1], first_cell[: rows + 1], separator)
    check_limit(int(np.diff(grid.first_cell).max()), MAX_COLUMNS, "columns")
    return grid


def grid_from_rows(rows: Iterable[Sequence[str]], count: int, meter: ProgressMeter) -> CellGrid:
    """Build a grid from rows of cells. `count` is about how many rows will come, to report progress."""
    lines = (UNIT_SEPARATOR.join(row).replace("\n", " ") for row in rows)
    blocks = []
    while batch := list(islice(lines, 20_000)):
        blocks.append("\n".join(batch).encode(errors="replace"))
        meter.advance(2 * len(batch) / max(count, 20_000))
    return grid_from_text(b"\n".join(blocks), UNIT_SEPARATOR, meter)


def grid_from_numbered_rows(rows: Iterable[NumberedRow], count: int, meter: ProgressMeter) -> CellGrid:
    lines = array("i")

    def strip_line_numbers() -> Iterator[list[str]]:
        for line, row in rows:
            lines.append(line)
            yield row

    return replace(grid_from_rows(strip_line_numbers(), count, meter), lines=np.array(lines, np.int32))


def check_limit(count: int, limit: int, what: str) -> None:
    """Refuse a file whose count of rows, cells or bytes is past its limit."""
    if count > limit:
        raise RainbowError(
            f"It is past the limit of {limit:,} {what}. Split it, or remove what is not needed."
        )

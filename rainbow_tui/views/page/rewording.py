"""A page with its remedies in the terms of one front end."""

from collections.abc import Callable
from dataclasses import replace

from rainbow_tui.engine.messages import Remedy, worded
from rainbow_tui.views.page.blocks import Block, Page, Paragraph, Table


def reworded(page: Page, word: Callable[[Remedy], str]) -> Page:
    def block(each: Block) -> Block:
        if isinstance(each, Table):
            return replace(each, notes=tuple(worded(note, word) for note in each.notes))
        return replace(each, text=worded(each.text, word)) if isinstance(each, Paragraph) else each

    return replace(
        page,
        verdict=worded(page.verdict, word),
        blocks=tuple(map(block, page.blocks)),
        warnings=tuple(warning.reworded(word) for warning in page.warnings),
    )

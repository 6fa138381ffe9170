"""Textual's private names are used in one package, and a release of Textual that drops one is noticed."""

import ast
from functools import cache
from pathlib import Path

import textual

from tests.conftest import ROOT

PACKAGE = ROOT / "rainbow_tui"
# Ours that replace one of Textual's, which is why they are defined here and used nowhere.
OVERRIDES = {"_display"}
PRIVATE = {
    "_background_screens",
    "_batch_count",
    "_begin_update",
    "_bindings",
    "_compositor",
    "_disable_mouse_support",
    "_driver",
    "_enable_mouse_support",
    "_end_update",
    "_handle_exception",
    "_mouse",
    "_on_timer_update",
    "_running",
    "_xterm_parser",
}
THEIR_HOMES = ("app.py", "dom.py", "driver.py", "message_pump.py", "screen.py", "drivers/linux_driver.py")


@cache
def private_names(path):
    """Those that a module reads, and those that it defines."""
    read, defined = set(), set()
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        if isinstance(node, ast.Attribute):
            (defined if isinstance(node.ctx, ast.Store) else read).add(node.attr)
        elif isinstance(node, ast.ImportFrom):
            read.update((node.module or "").split("."))
        elif isinstance(node, ast.FunctionDef | ast.AsyncFunctionDef):
            defined.add(node.name)
        elif isinstance(node, ast.Name) and isinstance(node.ctx, ast.Store):
            defined.add(node.id)
    return [{name for name in names if name[:1] == "_" and name[-2:] != "__"} for names in (read, defined)]


def borrowed(paths):
    found = [private_names(path) for path in paths]
    return set().union(*(read for read, _ in found)) - set().union(*(defined for _, defined in found))


def test_every_private_name_is_still_in_textual():
    home = Path(textual.__file__).parent
    theirs = set().union(*(private_names(home / name)[1] for name in THEIR_HOMES))
    theirs |= {path.stem for path in home.glob("*.py")}
    assert sorted((PRIVATE | OVERRIDES) - theirs) == []


def test_only_the_terminal_package_uses_them_and_the_list_is_whole():
    modules = set((PACKAGE / "tui").rglob("*.py"))
    terminal = set((PACKAGE / "tui" / "terminal").glob("*.py"))
    assert borrowed(terminal) <= PRIVATE
    assert borrowed(modules - terminal) - {"_exit", "_replace"} == set()

"""Seeded random keys, pastes and resizes. The pilot raises whatever the application raised.

RAINBOW_WALKS sets the number of seeds, for a longer search.
"""

import os
import random
import string

import pytest

from rainbow_tui.tui.widgets.keys import named_actions
from tests.tui.pilot import running, write_series

SEEDS = range(int(os.environ.get("RAINBOW_WALKS", "1")))
SIZES = [(1, 1), (2, 30), (200, 2), (12, 5), (30, 9), (40, 12), (80, 24), (80, 24), (160, 50)]
MOVES = [
    "up",
    "down",
    "down",
    "left",
    "right",
    "enter",
    "enter",
    "tab",
    "shift+tab",
    "home",
    "end",
    "pagedown",
]
# No slash, full stop or tilde: a walk must not name a path outside its own folder.
STRAY = [*string.ascii_letters, *string.digits, *"-,[]!?é ", "backspace", "delete", "ctrl+u"]
TEXTS = [
    "0",
    "-1",
    "10",
    "1e308",
    "1e-300",
    "99,9",
    "1975",
    "1965-1980",
    "off",
    "[bold",
    "雨 \x1b[2J",
    "9" * 400,
]
SERIES = {
    "seasonal": [0, 12, 245, None, 3, 0, 101, 18, 72, 40, 0, 63, 23, 173, 65, 108, 9, 31, None, 56],
    "signed": [-3.5, 0.001, -1e6, 2, 7, 7, 7, 1e6, 0, -2, 5, 4],
    "tiny": [4, 4],
}


async def step(user, chance):
    draw = chance.random()
    if draw < 0.06:
        await user.resize(*chance.choice(SIZES))
    elif draw < 0.5:
        # The screen's own keys, so that a walk gets far. Quitting would end it.
        await user.press(
            chance.choice(
                [a.binding.key for a in named_actions(user.app.screen) if "quit" not in a.binding.id]
            )
        )
    elif draw < 0.75:
        await user.press(*chance.choices(MOVES, k=2))
    elif draw < 0.87:
        await user.paste(chance.choice(TEXTS))
        await user.press("enter")
    else:
        user.send(*chance.choices(STRAY, k=3))
        await user.settle()


@pytest.mark.slow
@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize(
    ("start", "series", "options"),
    [
        ("f", "seasonal", {}),
        ("f", "signed", {"ascii_only": True}),
        ("f", "tiny", {"lite": True}),
        ("s", "seasonal", {"lite": True}),
        ("h", "signed", {}),
    ],
)
async def test_no_keys_and_no_size_crash_it(tmp_path, monkeypatch, seed, start, series, options):
    monkeypatch.chdir(tmp_path)
    chance = random.Random(f"{seed}{start}{series}")
    async with running(write_series(tmp_path, SERIES[series]), size=chance.choice(SIZES), **options) as user:
        monkeypatch.setattr(user.app, "exit", lambda *_, **__: None)
        # The browser can delete files anywhere, and has walks of its own.
        open_place = user.app.open_place
        monkeypatch.setattr(
            user.app,
            "open_place",
            lambda name, *more: open_place("frequency" if name == "data" else name, *more),
        )
        for _ in range(55):
            if len(user.app.screen_stack) == 1:
                await user.press(start)
            await step(user, chance)
            assert len(user.lines) == user.app.size.height
            assert "\x1b" not in user.text
            assert user.text.isascii() or not user.app.look.ascii_only
        assert user.app.return_code is None

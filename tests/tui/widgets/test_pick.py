from rainbow_tui.engine.errors import AmbiguousInputError
from rainbow_tui.tui.screens.common.question import QuestionDialog
from rainbow_tui.tui.widgets.cursor import Choice
from rainbow_tui.tui.widgets.dialogs import ListDialog
from tests.tui.pilot import running

GAUGES = [Choice(str(number), f"gauge {number}") for number in range(60)]


async def test_keys_typed_ahead_move_the_cursor_and_stop_at_the_ends():
    taken = []
    async with running() as user:
        for keys in (["up", "down"], ["end", "down", "up"], ["pagedown", "pageup"], [*"e 17"]):
            user.app.push_screen(ListDialog("Station", GAUGES, taken.append))
            user.send(*keys, "enter")
            await user.settle()
    assert taken == ["1", "58", "0", "17"]


async def test_a_long_list_opens_on_the_current_choice_and_stands_still_as_it_narrows():
    taken = []
    async with running() as user:
        user.app.push_screen(ListDialog("Station", GAUGES, taken.append, current="50"))
        await user.settle()
        keys_at = user.lines.index(user.line_with("Enter Choose"))
        assert user.line_with("› gauge 50")
        await user.press("z", "down", "enter")
        assert "Nothing matches: z" in user.text and "Enter Choose" in user.lines[keys_at]
        await user.press("backspace", "7")
        await user.pilot.click(offset=(20, user.lines.index(user.line_with("› gauge 7"))))
        await user.settle()
    assert taken == ["7"]


async def test_a_refused_choice_gives_its_reason_and_no_label_is_markup():
    taken = []
    choices = [Choice("a", "[b]São[/x]\x1b", detail="[/]"), Choice("b", "Dry", refusal="It never rains.")]
    async with running(lite=True, ascii_only=True) as user:
        user.app.push_screen(ListDialog("Station", choices, taken.append))
        await user.settle()
        assert "> [b]Sao[/x] [/]" in user.words and "x Dry not offered" in user.words
        await user.press("down", "enter")
        assert "It never rains." in user.text and not taken


async def test_a_question_leaves_its_last_answer_in_view():
    text = "Which station is meant? " * 8
    error = AmbiguousInputError(text, option="station", choices=[gauge.label for gauge in GAUGES])
    async with running() as user:
        user.app.push_screen(QuestionDialog(error, text, print))
        await user.press("end")
        assert "› gauge 59" in user.text and "Type to filter" in user.text

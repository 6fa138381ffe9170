"""A command's help opens with what most people need."""

import sys

import pytest

from rainbow_tui.analyses.catalogue import CATALOGUE, load_spec
from rainbow_tui.cli.subcommands import command_parser
from rainbow_tui.engine.messages import flag_for_option


def help_text(command, flag, capsys):
    with pytest.raises(SystemExit) as ending:
        command_parser(command).parse_args([flag])
    assert ending.value.code == 0
    return capsys.readouterr().out


@pytest.mark.parametrize("command", CATALOGUE)
def test_help_fits_one_screen_of_a_terminal_and_the_full_list_begins_alike(command, capsys, monkeypatch):
    spec = load_spec(command)
    monkeypatch.setenv("COLUMNS", "80")
    piped = help_text(command, "--help", capsys)
    monkeypatch.setattr(sys.stdout, "isatty", lambda: True)
    short = help_text(command, "--help", capsys)
    # One line is left for the shell's prompt.
    assert sum(-(-max(len(line), 1) // 80) for line in short.splitlines()) <= 23
    assert spec.main_options and all(flag_for_option(name) in short for name in spec.main_options)
    assert spec.example in short and "--help-all" in short and "--sheet" not in short
    assert help_text(command, "--help-all", capsys) == piped
    assert piped.startswith(short.partition("\n`rainbow")[0])

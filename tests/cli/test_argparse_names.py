"""Two private names of argparse are used, and a release of Python that drops one is noticed."""

from argparse import ArgumentParser

import pytest

from rainbow_tui.cli.parser import CommandParser


@pytest.mark.parametrize("name", ["_actions", "_negative_number_matcher"])
def test_the_private_name_is_still_in_argparse(name):
    assert hasattr(ArgumentParser(), name), f"argparse no longer has {name}, which rainbow_tui.cli uses"


@pytest.mark.parametrize("value", ["-1e3", "-99,9", "-.5"])
def test_a_value_may_start_with_a_minus(value):
    parser = CommandParser()
    parser.add_argument_group("group").add_argument("--missing")
    assert parser.parse_args(["--missing", value]).missing == value

"""The command shown for a screen is run, and must give that screen's numbers."""

import json
import os
import shutil
import subprocess
from dataclasses import replace
from pathlib import Path

import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

from rainbow_tui.analyses.catalogue import load_spec
from rainbow_tui.analyses.equivalent_command import equivalent_command
from rainbow_tui.analyses.fit.pages import fit_json
from rainbow_tui.analyses.screen_options import screen_context
from rainbow_tui.engine.dated.derivation import Derivation
from rainbow_tui.engine.errors import FitError
from rainbow_tui.engine.frequency.analysis import analyse, with_uncertainty
from rainbow_tui.engine.numerics.positions import POSITIONS
from rainbow_tui.engine.settings import Model, Request, Selection, Settings
from rainbow_tui.engine.yearly.series import Series
from rainbow_tui.files.read_options import ImportSource, ReadOptions
from rainbow_tui.files.stored.document import Document, save_document
from rainbow_tui.inputs.command_line import command_text
from rainbow_tui.inputs.opening import open_file
from rainbow_tui.inputs.origin import origin_of_document
from rainbow_tui.views.json_output import to_json_text
from tests.commands import rainbow_json
from tests.fitting import ESTIMATORS, sample_series

FIT = load_spec("fit")
QUICK = Settings(request=Request(resamples=0))
STORED = Settings(
    Selection(1940, 1975, (1963,), 21.0, 1950, "second"),
    Model("gev", "ml", "sqrt", 3.0, "hazen", 0.3, 6),
    Request((33.0,), (7.0,), "low", 80.0, 200, 5),
)

needs_bash = pytest.mark.skipif(os.name == "nt" or not shutil.which("bash"), reason="needs bash")


@pytest.fixture(autouse=True)
def here(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def words_of(document, spec=FIT, **changes):
    return equivalent_command(spec, screen_context(spec, document, changes)).words


def caveat_of(document):
    return origin_of_document(document, "series").caveat


def assert_same_numbers(document):
    analysis = with_uncertainty(analyse(document.series, document.settings))
    shown, again = json.loads(to_json_text(fit_json(analysis))), rainbow_json(*words_of(document)[1:])
    for key in ("n", "unit", "selection", "model", "parameters", "estimates", "tests"):
        assert again[key] == shown[key]
    assert caveat_of(document) == ""


def saved(name, stored=QUICK):
    return save_document(Document(sample_series("uccle"), stored), Path(name).absolute())


@st.composite
def any_settings(draw):
    def one(*choices):
        return draw(st.sampled_from(choices))

    selection = Selection(
        one(None, 1900, 1938),
        one(None, 1980),
        one((), (1942,), (1963, 1964, 1970)),
        one(None, "off", 0.0, 23.5, -1e-05),
        one(None, 1958),
        one("whole", "first", "second"),
    )
    model = Model(
        *one((None, None), ("normal", None), *ESTIMATORS),
        one("none", "none", "sqrt", "log", "boxcox"),
        one(0.0, -1.5, 1 / 3),
        one(*POSITIONS),
        one(None, 0.0, -0.25),
        one(5, 6),
    )
    request = Request(
        one((), (100 / 3, 0.5)),
        one((), (2.33, 1e4)),
        one("high", "low"),
        one(95.0, 68.3),
        one(0, 100),
        one(1996, 0),
    )
    return Settings(selection, model, request)


@pytest.mark.slow
@settings(max_examples=30)
@given(any_settings())
def test_any_settings_are_reproduced_whatever_the_sidecar_holds(chosen):
    document = replace(saved("rain.DTA", STORED), settings=chosen)
    try:
        assert_same_numbers(document)
    except FitError:
        assume(False)


def test_defaults_are_reproduced_over_a_sidecar_and_a_new_unit_and_statistic_too():
    document = saved("rain.DTA", STORED)
    series = replace(document.series, unit="-x 'y'", statistic="max")
    assert_same_numbers(replace(document, series=series, settings=Settings()))


def test_a_sample_goes_by_its_name_unless_a_file_here_has_it():
    document = replace(open_file("nile"), settings=QUICK)
    assert words_of(document) == ["rainbow", "fit", "nile.DTA", "--resamples", "0"]
    saved("nile.DTA")
    assert_same_numbers(document)


def test_a_record_is_read_and_derived_in_the_same_way(data):
    derivation = Derivation("max", (11, 12, 1), duration=3 * 1440, max_missing=5.0)
    document = open_file(data / "synthetic-daily.csv", ReadOptions(column="2", missing=("-99",)), derivation)
    assert_same_numbers(replace(document, settings=QUICK))
    idf = load_spec("idf")
    chosen = replace(
        document, settings=replace(STORED, selection=Selection(from_year=2000), request=Request())
    )
    assert command_text(words_of(chosen, idf, durations=(1440,), distribution=None)) == (
        "rainbow idf synthetic-daily.csv --durations 1d --from 2000 --column 2 --missing=-99"
    )


@needs_bash
@pytest.mark.parametrize("ascii_only", [False, True])
@pytest.mark.parametrize(
    "name",
    ["-n.DTA", "-", 'it\'s "$HOME" `id` !!.DTA', "a\nb\x1b[2J\\1.DTA", "Liège  雨.DTA", "~", "\udcff.DTA"],
)
def test_a_shell_gives_back_any_file_name(name, ascii_only):
    document = saved(name)
    words = words_of(document)
    text = command_text(words, ascii_only)
    assert text.isprintable() and (text.isascii() or not ascii_only)
    heard = subprocess.check_output(["bash", "-c", f"printf '%s\\0' {text}"]).split(b"\0")[:-1]
    assert list(map(os.fsdecode, heard)) == words
    assert_same_numbers(document)


def test_values_in_no_file_are_said_to_be():
    document = Document(Series(2000, (1, 2, 4)))
    assert "in no file" in caveat_of(document)
    assert words_of(document)[2] == "FILE"


def test_piped_values_are_said_to_be():
    document = Document(Series(2000, (1, 2, 4)), source=ImportSource(Path("-"), ReadOptions(column="q")))
    assert "pipe the same data" in caveat_of(document)
    assert words_of(document)[2:5] == ["-", "--column", "q"]


def test_edited_changed_and_deleted_files_are_noticed():
    document = saved("rain.DTA")
    edited = replace(document, series=replace(document.series, values=(1.0, *document.series.values[1:])))
    assert "differ from those now in rain.DTA" in caveat_of(edited)
    save_document(edited, document.path)
    assert "differ from those now in rain.DTA" in caveat_of(document)
    document.path.unlink()
    assert "Cannot read" in caveat_of(document)

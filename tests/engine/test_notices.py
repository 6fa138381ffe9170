"""Notices are data: every type in the package is well formed, and ranking and merging lose nothing."""

import ast
import pickle
import re
from importlib import import_module
from pathlib import Path
from string import Formatter

import pytest
from hypothesis import given
from hypothesis import strategies as st

import rainbow_tui
from rainbow_tui.engine.messages import remedy, remedy_as_keyword
from rainbow_tui.engine.notices import (
    SEVERITIES,
    Notice,
    NoticeType,
    gravest_first,
    merge_by_subject,
    notice_from_text,
)
from rainbow_tui.engine.yearly.series import Series

PACKAGE = Path(rainbow_tui.__file__).parent
GAPS = NoticeType(
    "gaps",
    "caution",
    "Gaps",
    "{count} year lacks {name}: use {fix}.",
    "{count} years lack {name}: use {fix}.",
)
notices = st.builds(
    lambda code, severity, number: notice_from_text(
        code, severity, "Headline", f"{code} {severity} {number}."
    ),
    st.sampled_from("abc"),
    st.sampled_from(SEVERITIES),
    st.integers(0, 5),
)


def notice_types():
    for path in PACKAGE.rglob("*.py"):
        if "NoticeType(" in path.read_text(encoding="utf-8"):
            module = import_module(".".join(path.relative_to(PACKAGE.parent).with_suffix("").parts))
            yield from (each for each in vars(module).values() if isinstance(each, NoticeType))


def test_every_type_has_a_code_a_short_headline_and_a_whole_sentence():
    types = set(notice_types())
    assert len(types) > 100
    for each in types:
        assert re.fullmatch("[a-z]+(_[a-z]+)*", each.code) and each.severity in SEVERITIES, each
        assert len(each.headline) <= 70 and re.fullmatch(r"[A-Z][^{}]*[^.]", each.headline), each
        for template in filter(None, (each.template, each.plural)):
            assert re.fullmatch(r"[A-Z{].*[.?}]", template), each
            assert all(
                name.isidentifier() for _, name, _, _ in Formatter().parse(template) if name is not None
            )


@pytest.mark.slow
def test_no_template_is_put_together_in_code():
    for path in PACKAGE.rglob("*.py"):
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if (
                isinstance(node, ast.Call)
                and getattr(node.func, "id", "") == "NoticeType"
                and path.stem != "notices"
            ):
                assert all(isinstance(text, ast.Constant) for text in node.args[2:]), (path, node.lineno)
            if (
                isinstance(node, ast.Call)
                and getattr(node.func, "attr", "") == "with_template"
                and path.stem != "notices"
            ):
                assert isinstance(node.args[0], ast.Constant), (path, node.lineno)


def test_a_notice_is_its_text_and_keeps_its_remedy_through_a_pickle():
    notice: Notice = pickle.loads(pickle.dumps(GAPS(count=2, name="{rain}", fix=remedy("max_missing", 5))))
    assert notice == "2 years lack {rain}: use --max-missing 5."
    reworded = notice.with_spelled_remedies(remedy_as_keyword)
    assert (reworded, reworded.code) == ("2 years lack {rain}: use max_missing=5.", "gaps")
    assert GAPS(count=1, name="rain", fix="x") == "1 year lacks rain: use x."


def test_a_program_may_still_give_a_series_plain_warnings():
    series = Series(2001, (50, 61, 48, 75, 90, 66), statistic="max", warnings=("The gauge was moved.",))
    assert series.warnings == ("The gauge was moved.",)
    said = {"code": "unclassified", "severity": "caution", "text": "The gauge was moved."}
    assert said in rainbow_tui.design(series)["notices"]


@given(st.lists(notices))
def test_ranking_keeps_each_notice_once_and_equals_in_their_order(found):
    expected = [each for severity in SEVERITIES for each in dict.fromkeys(found) if each.severity == severity]
    assert list(gravest_first(found)) == expected


@given(st.dictionaries(st.sampled_from("ABCD"), st.lists(notices, unique=True)))
def test_merging_keeps_every_code_at_its_gravest(found):
    def gravest(notices):
        return {each.code: each.severity for each in reversed(gravest_first(notices))}

    assert gravest(merge_by_subject(found)) == gravest([each for own in found.values() for each in own])


def test_merging_names_the_subjects_unless_it_is_all_of_them():
    def gap(year):
        return notice_from_text("gap", "caution", "Gap", f"{year} is missing.")

    assert merge_by_subject({"A": [gap(1)], "B": [gap(1)]}) == ["1 is missing."]
    assert merge_by_subject({"A": [gap(1)], "B": [gap(1)], "C": []}) == ["A and B: 1 is missing."]
    many = merge_by_subject({name: [gap(year)] for year, name in enumerate("ABCD")})
    assert many == ["A: 0 is missing. There are such warnings for B, C and D too."]

"""`frozen` must behave as the standard library's frozen dataclass does."""

import copy
import pickle
from dataclasses import FrozenInstanceError, asdict, dataclass, field, replace
from functools import cached_property

import pytest
from hypothesis import given
from hypothesis import strategies as st

from rainbow_tui.engine.frozen import frozen


@frozen()
class Ours:
    number: int
    text: str = ""
    ignored: int = field(default=0, compare=False, repr=False)

    @cached_property
    def double(self):
        return 2 * self.number


@dataclass(frozen=True)
class Standard:
    number: int
    text: str = ""
    ignored: int = field(default=0, compare=False, repr=False)


values = st.tuples(st.integers(0, 1), st.sampled_from("ab"), st.integers(0, 1))


@given(values, values)
def test_it_compares_hashes_and_prints_as_a_dataclass_does(one, other):
    assert (Ours(*one) == Ours(*other)) == (Standard(*one) == Standard(*other))
    assert hash(Ours(*one)) == hash(Standard(*one)) and Ours(*one) != Standard(*one)
    assert repr(Ours(*one)).removeprefix("Ours") == repr(Standard(*one)).removeprefix("Standard")
    assert asdict(Ours(*one)) == asdict(Standard(*one))


@pytest.mark.parametrize("name", ["number", "text", "unknown"])
def test_it_cannot_be_changed(name):
    with pytest.raises(FrozenInstanceError):
        setattr(Ours(1), name, 2)
    with pytest.raises(FrozenInstanceError):
        delattr(Ours(1), name)


def test_it_can_be_copied_pickled_and_replaced_and_can_cache():
    one = Ours(1, "a")
    assert one.double == 2 and replace(one, number=3).double == 6
    assert pickle.loads(pickle.dumps(one)) == copy.deepcopy(one) == one


def test_without_eq_it_is_known_by_identity():
    @frozen(eq=False)
    class Thing:
        number: int

    assert len({Thing(1), Thing(1)}) == 2

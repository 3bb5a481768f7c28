import pytest
from hypothesis import given
from hypothesis import strategies as st
from rapidfuzz.distance import OSA

from auditor.near_words import NearWords

WORDS = st.text("ab", min_size=7, max_size=9)


@pytest.mark.parametrize("typed", ["daimeter", "dimeter", "diametter", "diametar", "idameter", "diametre", "diameters"])
def test_one_slip_anywhere_is_mended(typed):
    assert NearWords(["distance", "diameter"]).one_slip_from(typed) == "diameter"


def test_two_slips_are_another_word():
    assert NearWords(["diameter"]).one_slip_from("daimetre") is None


@given(st.lists(WORDS, max_size=30), WORDS)
def test_it_agrees_with_the_edit_distance(known, typed):
    near = [word for word in known if OSA.distance(word, typed) <= 1]
    assert NearWords(known).one_slip_from(typed) == min(near, default=None)

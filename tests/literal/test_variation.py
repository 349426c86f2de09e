import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from nimmo_ref import variation
from tests.support import generator


def draws(*values):
    return iter(values).__next__


def test_sbx_gives_each_child_the_spread_of_its_own_bound():
    first, second = variation.sbx([0.1], [0.5], [0], [1], draws(0, 0.9, 0), eta=1)
    assert (*first, *second) == pytest.approx((0.04180111, 0.68245086))


def test_mutation_is_the_bounded_form():
    assert variation.polynomial_mutation([0.1], [0], [1], draws(0, 0.25), eta=1) == pytest.approx(
        [0.05131488]
    )


def test_the_kept_child_is_near_either_parent_equally_often():
    U = generator().random
    values = np.array([variation.sbx([0.8], [0.2], [0], [1], U)[0][0] for _ in range(8000)])
    recombined = values[values != 0.8]
    assert len(recombined) == pytest.approx(4000, abs=200)
    assert (recombined < 0.5).mean() == pytest.approx(0.5, abs=0.035)


@given(st.lists(st.floats(-1e6, 1e6), min_size=4, max_size=4).map(sorted), st.integers(0, 999))
def test_children_stay_in_the_box(values, seed):
    (low, a, b, high), U = values, generator(seed).random
    for child in variation.sbx([a] * 5, [b] * 5, [low] * 5, [high] * 5, U):
        assert all(
            low <= x <= high
            for x in child + variation.polynomial_mutation(child, [low] * 5, [high] * 5, U)
        )


@pytest.mark.parametrize(
    ("parent", "words"),
    [
        ([float("nan")], "NaN"),
        ([-0.5], r"-0.5, outside its bounds \[0, 1\]"),
        ([0.1, 0.2], "2 variables"),
    ],
)
def test_a_parent_that_is_not_in_the_box_is_an_error(parent, words):
    for operator, parents in [
        (variation.sbx, (parent, [0.5])),
        (variation.sbx, ([0.5], parent)),
        (variation.polynomial_mutation, (parent,)),
    ]:
        with pytest.raises(ValueError, match=words):
            operator(*parents, [0], [1], lambda: 0.3)

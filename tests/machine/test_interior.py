"""The interior is found where it should be. That it keeps the bits is tested in formula/test_vector_loops.py."""

import pytest

from optbench.machine.interior import find_interior
from optbench.machine.program import ADD, Branch, CountedLoop, Side, Update
from optbench.machine.values import ARRAY, WHOLE, argument, make, select, variable, whole

X, G, N = argument("x", ARRAY), argument("g", ARRAY), make("input", WHOLE, detail=1)
TRIP, INNER = variable(WHOLE), variable(WHOLE)
ADDITION = Update(G, TRIP, ADD, X[TRIP])


def trips_included(interior, n):
    def is_positive(margin, trip):
        return margin.slope * trip + sum(multiple * n for _, multiple in margin.base) + margin.offset > 0

    return [trip for trip in range(n) if all(is_positive(margin, trip) for margin in interior.margins)]


@pytest.mark.parametrize(
    ("condition", "included", "updates"),
    [
        (TRIP > 2, range(3, 20), 1),
        (TRIP.equals(0), range(1, 20), 0),
        ((TRIP > 0) & (TRIP > 4) & (TRIP + 2 < N), range(5, 18), 1),
        (~(TRIP + 1).equals(N), range(19), 1),
    ],
)
def test_a_branch_on_the_index_becomes_one_of_its_sides(condition, included, updates):
    interior = find_interior([CountedLoop(TRIP, N, [Branch(condition, (Side([ADDITION]), Side()))])])
    assert [type(statement) for statement in interior.loop.body] == [Update] * updates
    assert trips_included(interior, 20) == list(included)


@pytest.mark.parametrize("condition", [TRIP * 2 < N, X[TRIP] > 0.0, (TRIP & 1).equals(0)])
def test_a_branch_that_goes_both_ways_stays(condition):
    interior = find_interior([CountedLoop(TRIP, N, [Branch(condition, (Side([ADDITION]), Side()))])])
    assert [type(statement) for statement in interior.loop.body] == [Branch]
    assert not interior.margins


def test_a_short_inner_loop_is_written_out():
    count = select(TRIP + 5 < N, TRIP + 5, N) - TRIP
    interior = find_interior(
        [CountedLoop(TRIP, N, [CountedLoop(INNER, count, [Update(G, TRIP + INNER, ADD, X[TRIP])])])]
    )
    assert [type(statement) for statement in interior.loop.body] == [Update] * 5
    assert trips_included(interior, 20) == list(range(15))


@pytest.mark.parametrize("count", [N, TRIP, TRIP + 1000 - TRIP])
def test_a_long_inner_loop_leaves_no_interior(count):
    assert find_interior([CountedLoop(TRIP, N, [CountedLoop(INNER, count, [ADDITION])])]) is None


def test_a_large_inner_body_is_not_written_out():
    long_sum = sum((X[INNER + k] for k in range(1, 200)), X[INNER])
    assert (
        find_interior([CountedLoop(TRIP, N, [CountedLoop(INNER, whole(20), [Update(G, TRIP, ADD, long_sum)])])]) is None
    )

import pytest

from optbench.config.sizes import Sizes
from optbench.config.syntax.node import Node, read_record


@pytest.mark.parametrize(
    ("sizes", "allowed", "text"),
    [
        (Sizes(min=3, max=5), [3, 4, 5], "3 <= n <= 5"),
        (Sizes(min=5, multiple=8), [8, 16, 24], "n >= 8, a multiple of 8"),
        (Sizes(min=8, multiple=6, remainder=1), [13, 19, 25], "n >= 13, 1 more than a multiple of 6"),
        (Sizes(min=4, square=True), [4, 9, 16, 25], "n >= 4, a square"),
        (Sizes(among=(6, 12, 20)), [6, 12, 20], "n = 6, 12, 20"),
        (Sizes(min=5, max=20, square=True), [9, 16], "9 <= n <= 20, a square"),
    ],
)
def test_a_size_is_rounded_down_to_an_allowed_one(sizes, allowed, text):
    assert [n for n in range(1, 30) if sizes.allows(n)] == allowed
    for n in range(1, 30):
        assert sizes.nearest(n) == max((k for k in allowed if k <= n), default=allowed[0])
    assert str(sizes) == text


@pytest.mark.parametrize(
    ("options", "culprit"),
    [
        ({"multiple": 3, "remainder": 3}, "remainder"),
        ({"remainder": -1}, "remainder"),
        ({"multiple": 2, "square": True}, "square"),
        ({"min": 5, "max": 8, "square": True}, "max"),
    ],
)
def test_impossible_sizes_are_refused(options, culprit):
    with pytest.raises(ValueError, match=f"'{culprit}'"):
        read_record(Sizes, Node.of(options, "sizes"))

import numpy as np
import pytest

from optbench.analysis.repeated_blocks import is_one_block_repeated
from optbench.config.problems import catalogue
from optbench.formula.function import Function
from optbench.formula.tree import FormulaText


@pytest.mark.parametrize(
    ("f", "start", "expected"),
    [
        ("sum((x[i] - x[i+1]^2)^2, i, 1, n, 2)", (1.0, 2.0), True),
        ("sum((x[2*i-1] - x[2*i]^2)^2, i, 1, n/2)/2 + 1", FormulaText("0.5"), True),
        ("sum((x[i] - x[i+1]^2)^2, i, 1, n - 1)", (1.0,), False),
        ("sum((x[i] - x[i+1]^2)^2, i, 1, n, 2)", (1.0, 2.0, 3.0), False),
        ("sum(x[i]^4, i, 1, n)", FormulaText("1/i"), False),
        ("sum(i*x[i]^4, i, 1, n)", (1.0,), False),
        ("sum((x[i] - n)^4, i, 1, n)", (1.0,), False),
        ("sum((x[i] - x[1])^4, i, 1, n)", (1.0,), False),
        ("sum((x[i] - x[n])^4, i, 1, n)", (1.0,), False),
        ("sum(x[i]^4, i, 1, n) + x[1]", (1.0,), False),
    ],
)
def test_only_separate_equal_blocks_with_one_start_are_one_problem(f, start, expected):
    assert is_one_block_repeated(Function(FormulaText(f), start), 12) == expected


def test_what_is_recognized_in_a_collection_is_declared_separable_there():
    entries = [catalogue.entry(name) for name in catalogue.names("andrei")]
    found = [entry for entry in entries if is_one_block_repeated(entry.function, 120)]
    assert len(found) > 20
    assert all(np.isin(["separable", "block-separable"], entry.properties).any() for entry in found)

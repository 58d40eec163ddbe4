import math
from dataclasses import dataclass, field
from typing import Annotated

import pytest

from optbench import InputError
from optbench.config.syntax import yaml_file
from optbench.config.syntax.node import read_record
from optbench.support.options import Bounds, Fraction, OptionError, PositiveInt


@dataclass(frozen=True)
class Inner:
    count: PositiveInt


@dataclass(frozen=True)
class Options:
    low: Fraction = 0.1
    high: Annotated[float, Bounds(at_least=0, at_most=math.inf)] = 1.0
    span: tuple[Fraction, Fraction] | None = None
    named: dict[str, Inner] = field(default_factory=dict)

    def __post_init__(self):
        if self.low > self.high:
            raise OptionError("high", "'low' is above 'high'")


def read(text):
    return read_record(Options, yaml_file.parse(text, "my.yaml"))


def test_values_are_read_by_their_declared_types():
    text = "high: inf\nspan: [0.25, 5d-1]\nnamed: {A: {Count: 1e3}}"
    assert read(text) == Options(0.1, math.inf, (0.25, 0.5), {"A": Inner(1000)})
    assert read("span: none\nlow: 0.5\nhigh: 0.5") == Options(0.5, 0.5)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("high: 2\nlow: 1", "my.yaml:2: 'low' must be between 0 and 1, but is 1"),
        ("low: inf", "my.yaml:1: 'low' must be a finite number"),
        ("high: -inf", "my.yaml:1: 'high' must be at least 0"),
        ("low: 0.5\nhigh: 0.2", "my.yaml:2: 'low' is above 'high'"),
        ("span: [0.5]", "my.yaml:1: 'span' must be a list of 2 values"),
        ("span:\n- 0.5\n- 0", "my.yaml:3: 'span' must be between 0 and 1"),
        ("named:\n  a: {}", "my.yaml:2: 'count' is missing"),
    ],
)
def test_a_bad_value_is_refused_at_its_own_line(text, message):
    with pytest.raises(InputError, match=message):
        read(text)

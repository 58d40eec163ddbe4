"""The portable functions against mpmath, and their special values against the C standard."""

import hashlib
import math
import runpy
from itertools import product
from pathlib import Path

import mpmath
import numpy as np
import pytest

from optbench.formula.elementary import ELEMENTARY, elementary
from optbench.formula.portable import coefficients

PORTABLE = elementary("portable")
COUNT = 150
SPECIAL = [
    0.0,
    -0.0,
    math.inf,
    -math.inf,
    math.nan,
    1.0,
    -1.0,
    5e-324,
    -5e-324,
    1.7e308,
    -1.7e308,
    1e3,
    -1e3,
    2.0,
    -2.0,
]


def arguments(name):
    """Seeded arguments from every range in which the function works in another way. No maths library makes them."""
    rng = np.random.default_rng(ELEMENTARY.index(name))

    def between(low, high):
        return low + (high - low) * rng.random(COUNT)

    def binades(low, high):
        return np.ldexp(between(1, 2), rng.integers(low, high, COUNT).astype(np.int32))

    def signed(values):
        return values * rng.choice([-1, 1], COUNT)

    match name:
        case "pow":
            near_one = signed(binades(-50, -4))
            bases = [between(0, 10), -between(0, 10), binades(-1074, 1023), 1 + near_one, between(0.7, 1.4)]
            powers = [between(-9, 9), np.floor(between(-90, 90)), between(-0.9, 0.9), between(-650, 650) / near_one]
            return np.concatenate(bases), np.concatenate([*powers, between(-1900, 1900)])
        case "exp":
            ranges = [between(-1, 1), between(-746, 709.7), signed(binades(-60, 0))]
        case "expm1" | "sinh" | "cosh" | "tanh":
            ranges = [between(-1.5, 1.5), between(-709, 709.7), signed(binades(-60, 5))]
        case "log" | "log2" | "log10":
            ranges = [between(0.5, 2), binades(-1074, 1023), 1 + signed(binades(-52, -3))]
        case "log1p":
            ranges = [between(-1, 1), signed(binades(-60, -1)), binades(0, 1023)]
        case "asin" | "acos":
            ranges = [between(-1, 1), signed(binades(-40, -1)), signed(1 - binades(-53, -1))]
        case "atan":
            ranges = [between(-3, 3), signed(binades(-40, 80))]
        case _:
            closest_to_a_zero = [math.ldexp(6381956970095103, 797), 29 * math.pi / 2, 1e22, 2.0**20, 2.0**40]
            near_zeros = math.pi / 2 * np.floor(binades(0, 42))
            ranges = [
                between(-4, 4),
                signed(binades(-40, 44)),
                signed(binades(40, 1023)),
                near_zeros,
                closest_to_a_zero,
            ]
    return (np.concatenate(ranges),)


def exact(name, *args):
    return {"log2": lambda x: mpmath.log(x, 2), "pow": mpmath.power}.get(name, getattr(mpmath, name, None))(*args)


@pytest.mark.parametrize("name", ELEMENTARY)
def test_the_error_is_below_one_unit_in_the_last_place(name):
    columns = arguments(name)
    results = getattr(PORTABLE.vector, name)(*columns).tolist()
    with mpmath.workprec(120):
        for result, *args in zip(results, *(column.tolist() for column in columns), strict=True):
            assert abs(exact(name, *map(mpmath.mpf, args)) - result) / math.ulp(result) < 0.9, args
            assert getattr(PORTABLE, name)(*args) == result, "one number must give the bits of a vector's lane"


@pytest.mark.parametrize("name", ELEMENTARY)
def test_special_values_are_those_of_the_c_standard(name):
    """NumPy is asked only where the standard fixes the result: at zeros, infinities and NaN."""
    cases = list(product([*SPECIAL, 0.5, -0.5, 3.0, -3.0], repeat=2 if name == "pow" else 1))
    in_vectors = getattr(PORTABLE.vector, name)(*np.array(cases).T)
    for args, lane in zip(cases, in_vectors.tolist(), strict=True):
        result = getattr(PORTABLE, name)(*args)
        with np.errstate(all="ignore"):
            expected = float(getattr(np, name)(*np.array([args, args]).T)[0])
        assert lane.hex() == result.hex(), args
        if expected == 0 or not math.isfinite(expected):
            assert result.hex() == expected.hex(), args
        else:
            assert result == pytest.approx(expected, rel=1e-14, abs=0), args


def test_a_result_that_is_a_double_is_exact():
    assert [PORTABLE.pow(10.0, k) for k in range(23)] == [10**k for k in range(23)]
    assert [PORTABLE.pow(k**4, 0.75) for k in range(50)] == [k**3 for k in range(50)]
    assert [PORTABLE.log10(10**k) for k in range(23)] == list(range(23))
    assert [PORTABLE.log2(math.ldexp(1, k)) for k in range(-1074, 1024)] == list(range(-1074, 1024))
    assert (PORTABLE.exp(0), PORTABLE.cos(0), PORTABLE.cosh(0), PORTABLE.acos(-1)) == (1, 1, 1, math.pi)


def test_overflow_begins_where_it_must():
    for name, last_finite in ("exp", 709.782712893384), ("sinh", 710.4758600739439), ("cosh", 710.4758600739439):
        function = getattr(PORTABLE, name)
        assert math.isfinite(function(last_finite))
        assert function(math.nextafter(last_finite, 800)) == math.inf


def test_the_bits_never_change():
    """A regression test, which must pass on every machine: stored runs and published counts rest on these bits."""
    results = np.concatenate([getattr(PORTABLE.vector, name)(*arguments(name)) for name in ELEMENTARY])
    assert hashlib.sha256(results.astype("<f8").tobytes()).hexdigest()[:16] == "d40e8e4ee70d31fd"


def test_the_coefficients_are_those_that_the_script_derives():
    script = runpy.run_path(str(Path(__file__).with_name("derive_coefficients.py")))
    assert Path(coefficients.__file__).read_text(encoding="utf-8") == script["source"]()


@pytest.mark.parametrize("name", ELEMENTARY)
def test_the_systems_functions_are_those_of_pythons_math(name):
    args = (0.3, 1.7)[: 2 if name == "pow" else 1]
    system = elementary("system")
    assert getattr(system, name)(*args) == getattr(system.vector, name)(*args) == getattr(math, name)(*args)

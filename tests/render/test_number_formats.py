import math

import numpy as np
import pytest

from optbench.render.number_formats import formatted, formatter


@pytest.mark.parametrize(
    ("number_format", "printed"),
    [  # as a Fortran program printed them in Al-Bayati and Hassan (2010), Tables 2 and 5
        ("G16.9", "22.3407562 0.121328883E-03 0.921077850 -133.510600 -0.385263183E-01 761774.954"),
        ("E10.3", "0.163E+01 0.125E-01 0.965E-06 0.500E+00 0.100E-05"),
    ],
)
def test_fortrans_output_is_written_back_as_it_was_printed(number_format, printed):
    assert [formatted(float(text), number_format) for text in printed.split()] == printed.split()


@pytest.mark.parametrize(
    ("value", "number_format", "text"),
    [
        (0.9996, "E10.3", "0.100E+01"),
        (0.0, "E10.3", "0.000E+00"),
        (1e-120, "E10.3", "0.100E-119"),
        (0.09996, "G10.3", "0.100"),
        (0.09994, "G10.3", "0.999E-01"),
        (999.4, "G10.3", "999"),
        (999.6, "G10.3", "0.100E+04"),
        (0.0, "G10.3", "0.00"),
        (1.63, "ES10.2", "1.63E+00"),
        (101.44, "F5.1", "101.4"),
        (1234.5678, "%8.2f", "1234.57"),
        (1234.5678, "%.2e", "1.23e+03"),
        (12.0, "%d", "12"),
        (4.63, "clock", "0:00:04.63"),
        (3599.996, "clock", "1:00:00.00"),
        (math.nan, "clock", "-"),
        (-math.inf, "G16.9", "-inf"),
    ],
)
def test_edges(value, number_format, text):
    assert formatted(value, number_format) == text


@pytest.mark.parametrize("letter", "EG")
def test_the_text_reads_back_as_the_value_rounded_to_its_digits(letter):
    random = np.random.default_rng(0)
    for value in random.normal(size=300) * 10.0 ** random.integers(-12, 12, 300):
        assert float(formatted(value, f"{letter}12.5")) == float(f"{value:.4e}")


@pytest.mark.parametrize("text", ["0.00", "%s", "{:.2f}", "E10.0", "%.999f", ""])
def test_other_formats_are_refused(text):
    with pytest.raises(ValueError, match="not a number format"):
        formatter(text)

"""Numbers as papers print them: in the formats of C and MATLAB, in those of Fortran, or as a clock's time."""

import math
import re
from collections.abc import Callable
from functools import cache

MISSING = "-"
_PRINTF = re.compile(r"%?\d*\.(\d{1,2})([feEgG])")
_WHOLE = re.compile(r"%\d*[di]|[Ii]\d+")
_FORTRAN = re.compile(r"(ES|E|F|G)\d*\.(\d{1,2})", re.IGNORECASE)


def formatted(value: float, number_format: str) -> str:
    if math.isnan(value):
        return MISSING
    if math.isinf(value):
        return str(value)
    return formatter(number_format)(value)


@cache
def formatter(number_format: str) -> Callable[[float], str]:
    """Return the function that writes a finite number. A field's width is ignored, since tables align their cells."""
    if printf := _PRINTF.fullmatch(number_format):
        return lambda value: format(value, f".{printf[1]}{printf[2]}")
    if _WHOLE.fullmatch(number_format):
        return formatter("%.0f")
    if number_format.casefold() == "clock":
        return _clock
    if fortran := _FORTRAN.fullmatch(number_format):
        letters, digits = fortran[1].upper(), int(fortran[2])
        if letters in ("F", "ES"):
            return formatter(f"%.{digits}{'f' if letters == 'F' else 'E'}")
        if digits > 0:
            write = _fortran_e if letters == "E" else _fortran_g
            return lambda value: write(value, digits)
    raise ValueError(f"'{number_format}' is not a number format. Write it like %.2f, %.3e, E10.3, G16.9 or clock")


def _rounded(value: float, digits: int) -> tuple[str, int]:
    """Return the digits d and the exponent e for which |value| rounds to 0.d times 10^e."""
    mantissa, exponent = f"{abs(value):.{digits - 1}e}".split("e")
    return mantissa.replace(".", ""), int(exponent) + 1 if value else 0


def _fortran_e(value: float, digits: int) -> str:
    """Write the mantissa between 0.1 and 1, as in 0.163E+01."""
    mantissa, exponent = _rounded(value, digits)
    sign = "-" if value < 0 else ""
    return f"{sign}0.{mantissa}E{exponent:+03d}"


def _fortran_g(value: float, digits: int) -> str:
    """Write so many significant digits, with no exponent from 0.1 up to 10^digits."""
    _, exponent = _rounded(value, digits)
    if value == 0:
        return f"{0:.{digits - 1}f}"
    if 0 <= exponent <= digits:
        return f"{value:.{digits - exponent}f}"
    return _fortran_e(value, digits)


def _clock(seconds: float) -> str:
    """Write hours, minutes and seconds, as in 0:01:04.63."""
    minutes, hundredths = divmod(round(abs(seconds) * 100), 6000)
    sign = "-" if seconds < 0 else ""
    return f"{sign}{minutes // 60}:{minutes % 60:02d}:{hundredths / 100:05.2f}"

"""Names and numbers as mathematical symbols: theta2 is a theta with the subscript 2, and 1e-06 is a power of ten."""

import math
import re
import unicodedata
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, replace
from decimal import Context, Decimal
from itertools import count
from typing import Literal

SymbolShape = Literal["number", "vector", "matrix"]

_GREEK = (
    "alpha beta gamma delta zeta eta theta iota kappa lambda mu nu xi pi rho sigma tau upsilon phi chi psi omega "
    "Gamma Delta Theta Lambda Xi Pi Sigma Upsilon Phi Psi Omega"
)
_LETTERS = {name: rf"\{name}" for name in _GREEK.split()} | {
    "epsilon": r"\varepsilon", "eps": r"\varepsilon", "lam": r"\lambda", "lamda": r"\lambda", "Lamda": r"\Lambda",
}  # fmt: skip
_ACCENTS = ("bar", "hat", "tilde")


@dataclass(frozen=True)
class Symbol:
    letter: str
    below: str = ""
    above: str = ""
    lag: int | None = None
    """If it changes with the iteration, its subscript is k - lag. A constant has None."""
    shape: SymbolShape = "number"

    def latex(self, iterate: str = "k") -> str:
        """`iterate` stands in the place of k."""
        below, above = self.below, self.above
        if self.lag is not None:
            if below:  # it moves up, and a single sign gets brackets there so that it is not read as a power
                above = ",".join(filter(None, [below if r"\mathrm" in below else f"({below})", above]))
            below = f"{iterate}{-self.lag:+}" if self.lag else iterate
        return self.letter + script("_", below) + script("^", above)


def script(sign: str, text: str) -> str:
    """Write a subscript or a superscript, if there is one."""
    if not text:
        return ""
    return sign + text if len(text) == 1 else f"{sign}{{{text}}}"


def symbol_for(name: str) -> Symbol:
    """Read a name as a letter, with an accent and a subscript if it has them. A longer word is set upright."""
    first, *suffixes = re.findall(r"[A-Za-z]+|[0-9]+", _in_ascii(name)) or ["v"]
    symbol = Symbol(_word(first))
    below = []
    for suffix in suffixes:
        if suffix in _ACCENTS:
            symbol = replace(symbol, letter=rf"\{suffix}{{{symbol.letter}}}")
        elif suffix == "star":
            symbol = replace(symbol, above="*")
        else:
            below.append(_word(suffix))
    return replace(symbol, below=",".join(below))


def is_letter(name: str) -> bool:
    """Tell whether a name begins with one Latin or Greek letter, as t, L0 and beta_n do and `short` does not."""
    return r"\mathrm" not in symbol_for(name).letter


def _in_ascii(name: str) -> str:
    """Spell out the Greek letters of a name."""
    spelled = ""
    for character in unicodedata.normalize("NFKD", name):
        if greek := re.fullmatch(r"GREEK (SMALL|CAPITAL) LETTER (\w+)", unicodedata.name(character, "")):
            spelled += f"_{greek[2].lower() if greek[1] == 'SMALL' else greek[2].title()}_"
        elif character.isascii():
            spelled += character
    return spelled


def _word(word: str) -> str:
    if word in _LETTERS:
        return _LETTERS[word]
    return word if len(word) == 1 or word.isdecimal() else rf"\mathrm{{{word}}}"


class Glossary:
    """The symbols that one text defines, so that none of them gets a second meaning."""

    def __init__(self, vector: str = "g", fixed: Mapping[str, str] | None = None) -> None:
        self.vector, self.fixed = vector, fixed or {}
        """The letter g or F, and what this text prints for some pieces of the parts' formulas."""
        self._meanings: dict[str, object] = {}

    def symbol(self, wanted: Symbol, meaning: object, taken: Iterable[Symbol] = ()) -> Symbol:
        """Return the symbol, with an accent or a number if it would look like one that is taken."""
        looks = set(map(_look, taken))
        free = (variant for variant in _variants(wanted) if _look(variant) not in looks)
        return next(variant for variant in free if self._meanings.setdefault(_look(variant), meaning) == meaning)


def _look(symbol: Symbol) -> str:
    """Two symbols that differ only in their lag would be read as one sequence."""
    return (symbol if symbol.lag is None else replace(symbol, lag=0)).latex()


def _variants(symbol: Symbol) -> Iterator[Symbol]:
    yield symbol
    for accent in _ACCENTS:
        yield replace(symbol, letter=rf"\{accent}{{{symbol.letter}}}")
    for k in count(2):
        yield replace(symbol, above=f"[{k}]")


def numeral(value: float) -> str:
    """Write a number with all its digits, and with a power of ten if it is very small or very large."""
    if math.isinf(value):
        return r"\infty" if value > 0 else r"-\infty"
    digits = Decimal(repr(float(abs(value)))).normalize()
    power = digits.adjusted()
    sign = "-" if value < 0 else ""
    mantissa = f"{digits.scaleb(-power):f}"
    if -3 < power < 4 or (power >= -3 and len(f"{digits:f}") <= len(mantissa) + 4 and mantissa != "1"):
        return f"{sign}{digits:f}"
    ten = "10" + script("^", str(power))
    return sign + (ten if mantissa == "1" else rf"{mantissa} \times {ten}")


def rounded(value: float, digits: int, towards: str) -> float:
    """Round a bound outwards, so that it stays true. `towards` is one of the modes of `decimal`."""
    return float(Context(digits, towards).create_decimal(repr(float(value))))

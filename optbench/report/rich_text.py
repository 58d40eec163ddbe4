"""Text with subscripts and superscripts, such as a method's name as a paper prints it."""

from __future__ import annotations

import re
import unicodedata
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable
from itertools import groupby
from typing import Literal, NamedTuple

from markupsafe import Markup, escape

Script = Literal["", "sub", "sup"]
_SIGNS: dict[Script, str] = {"": "", "sub": "_", "sup": "^"}
_GREEK_LETTER = re.compile(r"GREEK (SMALL|CAPITAL) LETTER (\w+)")
_GREEK_ALPHABET = "".join(map(chr, range(0x391, 0x3CA)))
"""From the capital alpha to the small omega."""
_SCRIPT = re.compile(r"([_^])\{([^{}]*)\}")
_SHORT_SCRIPT = re.compile(r"([_^])(\\[A-Za-z]+|[^{\s])")
_MATHS = re.compile(r"(?<!\\)\$(.+?)(?<!\\)\$")
_UPRIGHT = re.compile(r"\\(?:mathrm|textrm|text|mbox)\{([^{}]*)\}")
_COMMAND = re.compile(r"\\([A-Za-z]+|.?)")


class Piece(NamedTuple):
    text: str
    script: Script = ""


class RichText(str):
    """As a string it is its plain form, such as `H_k^new`. A format that has subscripts sets its `pieces`.

    Any other string is plain text in every format, whatever signs it holds.
    """

    pieces: tuple[Piece, ...]

    def __new__(cls, pieces: Iterable[Piece]) -> RichText:
        pieces = tuple(pieces)
        text = super().__new__(cls, "".join(_SIGNS[piece.script] + piece.text for piece in pieces))
        text.pieces = pieces
        return text

    def __reduce__(self) -> tuple[type[RichText], tuple[tuple[Piece, ...]]]:
        return RichText, (self.pieces,)


class SelfRendering(str, ABC):
    """Text that knows its own form in HTML and in LaTeX, as mathematics does. As a string it is its plain form."""

    @abstractmethod
    def html(self) -> Markup: ...

    @abstractmethod
    def latex(self) -> str: ...


def pieces_of(text: str) -> tuple[Piece, ...]:
    return text.pieces if isinstance(text, RichText) else (Piece(text),)


def joined(*parts: str, separator: str = "") -> str:
    """Concatenate texts and keep their subscripts, which `+` and f-strings lose."""
    if not any(isinstance(part, RichText) for part in parts):
        return separator.join(parts)
    pieces = [piece for part in parts for piece in (Piece(separator), *pieces_of(part))][1:]
    neighbours = groupby((piece for piece in pieces if piece.text), key=lambda piece: piece.script)
    return RichText(Piece("".join(piece.text for piece in run), script) for script, run in neighbours)


def marked_up(source: str) -> str:
    r"""Read a name that has LaTeX's marks for subscripts, superscripts and Greek letters: `\beta_{k}^{new}`.

    Between dollar signs a script of one character needs no braces. Any other command raises ValueError.
    """
    source = _MATHS.sub(lambda maths: _SHORT_SCRIPT.sub(r"\1{\2}", maths[1]), _UPRIGHT.sub(r"\1", source))
    first, *rest = _SCRIPT.split(source)
    if any(re.search(r"(?<!\\)[_^]\{", text) for text in (first, *rest[2::3])):
        raise ValueError("a subscript or a superscript is not closed, or has braces inside it")
    if not rest:
        return _without_commands(first)
    pieces = [Piece(first)]
    for sign, script, following in zip(rest[::3], rest[1::3], rest[2::3], strict=True):
        pieces += [Piece(script, "sub" if sign == "_" else "sup"), Piece(following)]
    return RichText(Piece(_without_commands(piece.text), piece.script) for piece in pieces if piece.text)


def _without_commands(text: str) -> str:
    return _COMMAND.sub(lambda command: _meaning(command[1]), text)


def _meaning(command: str) -> str:
    if not command.isalpha():
        return command or "\\"
    letters = {name: letter for letter in _GREEK_ALPHABET if (name := greek_name(letter))}
    if letter := letters.get(command.removeprefix("var")):
        return letter
    raise ValueError(
        rf"the command \{command} is not known. A name may hold Greek letters such as \beta, _{{...}} and ^{{...}}"
    )


def greek_name(character: str) -> str | None:
    """Return LaTeX's name of a Greek letter, such as `beta` or `Delta`, and None for any other character."""
    letter = _GREEK_LETTER.fullmatch(unicodedata.name(character, ""))
    if not letter or character not in _GREEK_ALPHABET:
        return None
    name = letter[2].lower().replace("lamda", "lambda")
    return name.title() if letter[1] == "CAPITAL" else name


def tagged(text: str, escaped: Callable[[str], str]) -> str:
    """Write the scripts with the tags <sub> and <sup>, which HTML and Markdown share."""
    return "".join(
        f"<{script}>{escaped(words)}</{script}>" if script else escaped(words) for words, script in pieces_of(text)
    )


def html(text: str) -> Markup:
    return text.html() if isinstance(text, SelfRendering) else Markup(tagged(text, escape))


def unmarked(text: str) -> str:
    """Protect the signs of a plain text, so that `marked_up` gives it back."""
    return "".join(f"\\{letter}" if letter in "\\${}" else letter for letter in text)

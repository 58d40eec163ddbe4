"""Numbers and lists in sentences, and the one spelling of a name."""

import unicodedata
from collections.abc import Iterable

_DASHES = str.maketrans("\N{MINUS SIGN}\N{EN DASH}\N{HYPHEN}\N{NON-BREAKING HYPHEN}", "----")


def folded(text: str) -> str:
    """Return one spelling for all letter cases, spaces, dashes and forms of accents."""
    return " ".join(unicodedata.normalize("NFC", text.casefold()).translate(_DASHES).split())


def counted(count: int, noun: str) -> str:
    """Write a count with its noun: "1 run", "1,200 runs"."""
    return f"1 {noun}" if count == 1 else f"{count:,} {noun}s"


def how_often(count: int) -> str:
    return {1: "once", 2: "twice"}.get(count, f"{count:,} times")


def listed(items: Iterable[object], most: int = 8) -> str:
    """Write "a, b and c". A list of more than `most` items ends with the number of those that are left out."""
    words = list(map(str, items))
    if len(words) > most:
        words[most - 1 :] = [f"{len(words) - most + 1:,} more"]
    return " and ".join([", ".join(words[:-1]), words[-1]]) if len(words) > 1 else "".join(words)

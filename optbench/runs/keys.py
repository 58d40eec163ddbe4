"""A run's key: a digest of all that decides its outcome, and of nothing else.

The key has two parts. The first is a digest of the run's settings, and the second of the code that carries them out.
So a stored run whose key differs only in the second part is the same run, done by another version of optbench.
"""

import hashlib
from dataclasses import dataclass, fields, is_dataclass
from enum import Enum
from functools import cache
from typing import Any, NamedTuple

from optbench.runs.run import Run
from optbench.runs.source_code import SourceCode

Key = bytes

SETTINGS_BYTES, CODE_BYTES = 16, 8
MOST_REMEMBERED = 100_000


class _Summary(NamedTuple):
    """A value as text, and the modules that define the classes in it."""

    text: str
    modules: frozenset[str] = frozenset()


@dataclass(slots=True)
class _Field:
    """A field that counts, with what its last value adds to a key. From one run to the next, few fields change."""

    name: str
    default: str | None
    value: object = Ellipsis
    words: str = ""
    modules: frozenset[str] = frozenset()


class Keys:
    """Walks the dataclasses of a run. A field with `compare=False`, such as the place of a formula, is left out."""

    def __init__(self) -> None:
        self.code = SourceCode()
        self._code_digest = cache(self.code.digest)
        # Objects are remembered by identity, since 1 == 1.0 == True. Holding them keeps their identity from reuse.
        self._seen: dict[int, tuple[object, _Summary]] = {}
        self._fields = cache(_deciding_fields)

    def of(self, run: Run) -> Key:
        if len(self._seen) > MOST_REMEMBERED:
            self._seen.clear()
        text, modules = self._record(run)
        return hashlib.sha256(text.encode()).digest()[:SETTINGS_BYTES] + self._code_digest(modules)[:CODE_BYTES]

    def _summary(self, value: Any) -> _Summary:
        if seen := self._seen.get(id(value)):
            return seen[1]
        if (text := _plain(value)) is not None:
            return _Summary(text)
        text, modules = self._composite(value)
        summary = _Summary(hashlib.sha256(text.encode()).hexdigest(), modules)
        self._seen[id(value)] = value, summary
        return summary

    def _composite(self, value: Any) -> _Summary:
        if isinstance(value, type):
            return _Summary(value.__qualname__, frozenset({value.__module__}))
        if is_dataclass(value):
            return self._record(value)
        if isinstance(value, tuple | list):
            items = [self._summary(item) for item in value]
            modules = frozenset[str]().union(*(item.modules for item in items))
            return _Summary(f"[{','.join(item.text for item in items)}]", modules)
        raise TypeError(f"a run cannot be keyed by a {type(value).__name__}")

    def _record(self, record: Any) -> _Summary:
        """Summarize a dataclass. A field at its default is left out, so that a later version may add one."""
        cls: type = type(record)
        text, modules = cls.__qualname__, frozenset({cls.__module__})
        for field in self._fields(cls):
            value = getattr(record, field.name)
            if value is not field.value:
                own, field.modules = self._summary(_as_real(value))
                field.value, field.words = value, f",{field.name}={own}" if own != field.default else ""
            text += field.words
            if field.modules:
                modules |= field.modules
        return _Summary(text, modules)


def _plain(value: Any) -> str | None:
    """Spell a value that has no parts, exactly. Return None for any other."""
    if value is None or isinstance(value, int | str | bytes | Enum):
        return ascii(value)
    if isinstance(value, float):
        return value.hex()
    return "()" if isinstance(value, tuple) and not value else None


def _as_real(value: Any) -> Any:
    """In a field, 2 and 2.0 are the same number. In a tuple, such as a plug-in's parameters, they are not."""
    return float(value) if type(value) is int and abs(value) <= 2**53 else value


def _deciding_fields(cls: type) -> list[_Field]:
    return [_Field(field.name, _plain(_as_real(field.default))) for field in fields(cls) if field.compare]

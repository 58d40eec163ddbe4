"""The two errors that reach users: their input is wrong, or the machine is."""

from collections.abc import Callable, Collection, Iterable, Iterator
from contextlib import AbstractContextManager, contextmanager
from difflib import get_close_matches

MOST_UNKNOWN_NAMES = 100


class InputError(ValueError):
    """Bad input. The message names the place, the cause and the way out. Exit code 2."""


class UnknownName(InputError):
    """A name that means nothing here. The rest of the input can still be read, to find the others."""


@contextmanager
def unknown_names() -> Iterator[Callable[[], AbstractContextManager[None]]]:
    """Yield a context that notes an unknown name and goes on. At the end they are all reported together."""
    messages: dict[str, None] = {}

    @contextmanager
    def noted() -> Iterator[None]:
        try:
            yield
        except UnknownName as error:
            messages[str(error)] = None
            if len(messages) >= MOST_UNKNOWN_NAMES:
                raise

    try:
        yield noted
    except InputError:  # it may follow from a name that was passed over
        if not messages:
            raise
    if messages:
        raise UnknownName("\n".join(messages)) from None


class MachineError(RuntimeError):
    """A fault of the machine, such as a full disk. Exit code 1."""


def nearest(word: str, choices: Iterable[str]) -> str | None:
    """Return the choice that the word may be a misspelling of, whatever their letter case."""
    spelling = {choice.casefold(): choice for choice in choices}
    near = get_close_matches(word.casefold()[:100], spelling, n=1)
    return spelling[near[0]] if near else None


def suggestion(word: str, choices: Collection[str], otherwise: str = "") -> str:
    """Return the advice that follows "unknown ...": the nearest choice, else `otherwise`, else all the choices."""
    if near := nearest(word, choices):
        return f"Did you mean '{near}'? {otherwise}".strip()
    return otherwise or f"Choose from: {', '.join({choice.casefold(): choice for choice in choices}.values())}."

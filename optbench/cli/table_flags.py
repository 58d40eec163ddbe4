"""The flags that say how a table of results is read, and the questions that stand in for them at a terminal."""

from __future__ import annotations

import sys
from functools import wraps
from typing import TYPE_CHECKING, Any

import click

from optbench.cli.flags import Command
from optbench.support.wording import command_line

if TYPE_CHECKING:
    from optbench.tabular.hints import Flag, Question

_FLAGS = {
    "page": ("N", "The page of a PDF on which the table begins, counted from 1."),
    "sheet": ("NAME", "Read this sheet or table of a file. Repeatable."),
    "skip": ("[NAME:]FIRST-LAST", "Leave out these lines of a table, in the sheet or file NAME. Repeatable."),
    "column": ("HEADING=[SOLVER:]NAME", "What a table's column holds, such as problem, nof or ignore. Repeatable."),
    "solved": ("WORD,WORD", "In a table, the status words that mean success."),
    "cap": ("VALUE|none", "In a table, a run that reached this limit is a failure."),
    "tolerance": ("VALUE|none", "In a table, a run whose norm of g or F is above this is a failure."),
    "gap": ("VALUE|none", "In a table, a run whose f is this far above the least, times 1 + |least|, is a failure."),
    "missing": ("fail|skip", "A run that a table lacks is a failure, or its problem is left out."),
    "encoding": ("NAME", "The encoding of a table's file, such as cp1251."),
    "decimal": ("point|comma", "The decimal mark of a table."),
}


def with_hints(command: Command) -> Command:
    """Give the command the argument `hints`. At a terminal, it is called again with the answers to its questions."""

    @wraps(command)
    def wrapper(**others: Any) -> None:
        from optbench.tabular.hints import Hints, Unsettled

        given = [(key, value) for key in _FLAGS for value in others.pop(key)]
        answered: list[Flag] = []
        while True:
            try:
                command(hints=Hints.of([*given, *answered]), **others)
                break
            except Unsettled as unsettled:
                if not _is_at_a_terminal():
                    raise
                answered += [setting for question in unsettled.questions for setting in _ask(question)]
        if answered:
            again = command_line(["optbench", *sys.argv[1:], *Hints.of(answered).flags()])
            click.echo(f"To repeat this without the questions: {again}", err=True)

    for key, (form, explanation) in reversed(_FLAGS.items()):
        wrapper = click.option(f"--{key}", metavar=form, multiple=True, help=explanation)(wrapper)
    return wrapper


def _is_at_a_terminal() -> bool:
    return all(stream and stream.isatty() for stream in (sys.stdin, sys.stderr))


def _ask(question: Question) -> list[Flag]:
    click.echo(f"\n{question.text}", err=True)
    for k, each in enumerate(question.answers, 1):
        click.echo(f"  {k}. {each.meaning}  ({each.flags})", err=True)
    choice: click.ParamType[int] = click.IntRange(1, len(question.answers))

    def numbers(text: str) -> list[int]:
        words = text.replace(",", " ").split() if question.several else [text]
        return [choice.convert(word, None, None) for word in words or [text]]

    prompt = "Your answer" + " (one number, or several)" * question.several
    chosen = click.prompt(prompt, value_proc=numbers, err=True)
    return [setting for k in chosen for setting in question.answers[k - 1].settings]

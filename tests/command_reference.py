"""Writes docs/commands.md from the commands themselves: python tests/command_reference.py"""

import inspect
import re
from collections import defaultdict
from pathlib import Path

import click

from optbench.cli.main import main

COMMANDS = {name: main.get_command(None, name) for name in main.list_commands(None)}

PAGE = Path(__file__).parents[1] / "docs" / "commands.md"
HEAD = """# Commands

`optbench COMMAND --help` prints the same facts, and `optbench --version` the release.

| Exit code | Meaning |
|---|---|
| 0 | The command finished, whatever its verdict and even if runs failed. |
| 1 | The machine failed it: a full disk, a damaged store, a lost cluster. |
| 2 | The input has a mistake, or a table leaves a question open. |
| 130 | It was interrupted. |
"""


def table(records):
    rows = ((f"`{flag}`", " ".join(meaning.split())) for flag, meaning in records)
    lines = ("| " + " | ".join(cell.replace("|", r"\|") for cell in row) + " |\n" for row in rows)
    return "| Flag | Meaning |\n|---|---|\n" + "".join(lines)


def page():
    """Each command with the flags that it alone has. The others stand once, at the end."""
    contexts = {name: click.Context(command, info_name=name) for name, command in COMMANDS.items()}
    users = defaultdict(tuple)
    for name, context in contexts.items():
        for option in context.command.params:
            if isinstance(option, click.Option) and (record := option.get_help_record(context)):
                users[record] += (name,)
    flags = defaultdict(list)
    for record, names in users.items():
        flags[names].append(record)
    parts = [HEAD]
    for name, context in contexts.items():
        usage = " ".join(context.command.collect_usage_pieces(context))
        parts += [f"## {name}\n", f"```\noptbench {name} {usage}\n```\n", inspect.cleandoc(context.command.help) + "\n"]
        if (name,) in flags:
            parts.append(table(flags[name,]))
        shared = [re.search(r"--[\w-]+", flag)[0] for (flag, _), names in users.items() if {name} < set(names)]
        if shared:
            parts.append("[Shared flags](#shared-flags): " + ", ".join(f"`{flag}`" for flag in shared) + ".\n")
    parts += ["## Shared flags\n", table(record for record, names in users.items() if len(names) > 1)]
    return "\n".join(parts)


if __name__ == "__main__":
    PAGE.write_text(page(), encoding="utf-8")

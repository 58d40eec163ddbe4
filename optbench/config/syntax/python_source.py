"""The text of a plug-in's file and of the files that it imports, found without executing any of them."""

import ast
import symtable
import tokenize
import warnings
from collections.abc import Iterator
from pathlib import Path

from optbench.config.syntax.node import Node
from optbench.plugins.importer import absolute_name
from optbench.support.errors import InputError

LARGEST = 10_000_000
"""The most bytes that a plug-in may have, and the most for the files that it imports."""


def is_file(path: Path) -> bool:
    try:
        return path.is_file()
    except OSError:  # a name that is too long
        return False


def parsed(path: Path, at: Node) -> tuple[str, ast.Module]:
    try:
        if path.stat().st_size > LARGEST:
            raise at.error(f"{path} is larger than {LARGEST:,} bytes; keep data in a file of its own")
        with tokenize.open(path) as file:
            text = file.read()
        with warnings.catch_warnings(action="ignore"):
            compile(text, str(path), "exec", dont_inherit=True)
            return text, ast.parse(text)
    except OSError as error:
        raise at.error(f"cannot read {path}: {error.strerror}") from None
    except SyntaxError as error:
        raise InputError(f"{path}:{error.lineno or 1}: broken Python: {error.msg} (named at {at.place})") from None
    except (ValueError, RecursionError, MemoryError) as error:
        raise at.error(f"{path} is not Python in UTF-8: {error}") from None


def top_level_names(text: str) -> list[str]:
    with warnings.catch_warnings(action="ignore"):
        symbols = symtable.symtable(text, "plugin", "exec").get_symbols()
    return [s.get_name() for s in symbols if s.is_assigned() or s.is_imported() or s.is_declared_global()]


def imported_files(path: Path, tree: ast.Module, at: Node) -> tuple[tuple[str, str], ...]:
    """Return the relative path and the text of each file in the plug-in's folder that its import statements reach."""
    found: dict[str, str] = {}
    waiting = [("", tree)]
    while waiting:
        package, module = waiting.pop(0)
        for name in _imported(module, package):
            for relative in _files(path.parent, name):
                if relative not in found:
                    found[relative], inner = parsed(path.parent / relative, at)
                    waiting.append((".".join(Path(relative).parent.parts), inner))
        if sum(map(len, found.values())) > LARGEST:
            raise at.error(f"the files that {path} imports hold over {LARGEST:,} bytes; install them as a package")
    return tuple(sorted(found.items()))


def _imported(tree: ast.Module, package: str) -> Iterator[str]:
    for node in ast.walk(tree):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            base = absolute_name(node.module or "", node.level, package) if node.level else node.module
            yield from (f"{base}.{alias.name}".lstrip(".") for alias in node.names)


def _files(folder: Path, name: str) -> Iterator[str]:
    """Yield the files in the folder that an import of this dotted name executes."""
    parts = name.split(".")
    if parts[0] == "optbench":
        return
    for end in range(1, len(parts) + 1):
        stem = "/".join(parts[:end])
        if is_file(folder / stem / "__init__.py"):
            yield f"{stem}/__init__.py"
        elif is_file(folder / f"{stem}.py"):
            yield f"{stem}.py"

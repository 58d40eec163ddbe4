"""A config's `file.py:name`, read and checked without executing any of it."""

import ast
import re
import symtable
import tokenize
import warnings
from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from optbench.config.syntax.node import Node
from optbench.formula.rule_names import NAMES
from optbench.plugins.plugin_file import DeclaredFile, Plugin, PluginFile, absolute_name
from optbench.support.errors import InputError, suggestion
from optbench.support.folders import find_beside
from optbench.support.user_files import similar_file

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


@dataclass(frozen=True)
class Signature:
    """The parameters that a plug-in takes, beyond the arguments that every plug-in of its kind is given."""

    names: tuple[str, ...] = ()
    required: tuple[str, ...] = ()
    takes_any: bool = False
    """It takes any name, or its text does not tell."""
    returns_nothing: bool = False
    """It has no `return` with a value. In MATLAB and Fortran, an assignment gives a function's result."""

    def takes(self, name: str) -> bool:
        return self.takes_any or name in self.names


class Uncallable(Exception):
    """A definition does not take the arguments of its kind."""

    def __init__(self, line: int) -> None:
        super().__init__(line)
        self.line = line


def signature_in(tree: ast.Module, name: str, arguments: tuple[str, ...], keywords: tuple[str, ...]) -> Signature:
    """Read a signature from the text. That works for a plain `def`, and a class with its own `__init__` or no base."""
    found = [item for item in tree.body if isinstance(item, ast.FunctionDef | ast.ClassDef) and item.name == name]
    if not found or found[-1].decorator_list or _is_assigned(name, tree):
        return Signature(takes_any=True)
    definition = found[-1]
    if isinstance(definition, ast.FunctionDef):
        return replace(_remaining(definition, len(arguments), keywords), returns_nothing=_returns_nothing(definition))
    methods = {item.name: item for item in definition.body if isinstance(item, ast.FunctionDef)}
    signature = Signature(takes_any=bool(definition.bases))
    if "__init__" in methods:
        signature = _remaining(methods["__init__"], 1, ())
    return replace(signature, returns_nothing="__call__" in methods and _returns_nothing(methods["__call__"]))


def _is_assigned(name: str, tree: ast.Module) -> bool:
    stored = (node.id for node in ast.walk(tree) if isinstance(node, ast.Name) and isinstance(node.ctx, ast.Store))
    return name in stored


def _returns_nothing(definition: ast.FunctionDef) -> bool:
    has_result = any(isinstance(node, ast.Return) and node.value for node in ast.walk(definition))
    return not has_result and not definition.decorator_list


def _remaining(definition: ast.FunctionDef, given: int, keywords: tuple[str, ...]) -> Signature:
    """Return what a function still takes after so many positional arguments and these keywords."""
    args = definition.args
    positional = [arg.arg for arg in (*args.posonlyargs, *args.args)]
    names = positional[given:] + [arg.arg for arg in args.kwonlyargs]
    takes_the_arguments = len(positional) >= given or args.vararg
    takes_the_keywords = set(keywords) <= set(names) or args.kwarg
    if not (takes_the_arguments and takes_the_keywords):
        raise Uncallable(definition.lineno)
    required = positional[given : len(positional) - len(args.defaults)]
    required += [arg.arg for arg, default in zip(args.kwonlyargs, args.kw_defaults, strict=True) if default is None]
    return Signature(
        names=tuple(name for name in names if name not in keywords),
        required=tuple(name for name in required if name not in keywords),
        takes_any=args.kwarg is not None,
    )


_REFERENCE = re.compile(r"(?P<path>.+\.py)(\s*::?\s*(?P<name>\S+))?", re.IGNORECASE)


def names_plugin(node: Node) -> bool:
    return bool(node.function or (isinstance(node.value, str) and _REFERENCE.fullmatch(node.value.strip())))


def refuse_file_name(node: Node) -> None:
    """Refuse a "formula" such as rosen.m or mine:f, which was meant to name a function in a file."""
    word = node.source().text
    if re.fullmatch(r"[^\W\d]\w*([:.]\w+)+", word):
        raise node.error(f"'{word}' is not a formula. A plug-in is written in Python, and named like FILE.py:NAME")


@dataclass(frozen=True)
class PluginReference:
    plugin: Plugin
    signature: Signature
    node: Node
    arguments: tuple[str, ...] = ()

    def parameters(self, given: Mapping[str, Node]) -> tuple[tuple[str, Any], ...]:
        """Return those of the given parameters that the plug-in takes, and refuse if one that it needs is missing."""
        for name in self.signature.required:
            if name in given:
                continue
            advice = f"If it is a parameter, add it, as in parameters: {{{name}: 1}}"
            if self.arguments == ("state",) and name in NAMES["step"]:
                advice = f"Take the one argument state, and read state.{name}"
            raise self.node.error(
                f"{self.plugin} needs '{name}', but is called with ({', '.join(self.arguments)}) and its "
                f"parameters alone. {advice}"
            )
        return tuple((name, given[name].plain()) for name in sorted(given) if self.signature.takes(name))


def read_plugin(
    node: Node, *arguments: str, keywords: tuple[str, ...] = (), data: Node | None = None
) -> PluginReference:
    """Read a plug-in that will be called with these positional arguments and keywords, and reads the files `data`."""
    if node.function:
        return PluginReference(node.function, Signature(takes_any=True), node)  # type: ignore[arg-type]
    written = _REFERENCE.fullmatch(node.text())
    assert written is not None
    written_path = Path(written["path"].replace("\\", "/"))
    path = _located(written_path, node)
    text, tree = parsed(path, node)
    name = _defined_name(written, path, text, tree, node)
    file = PluginFile(text, imported_files(path, tree, node), _absolute(path))
    knows_its_place = any("__file__" in own for own in file.texts().values())
    position = written_path.parent.as_posix() if knows_its_place else ""
    files = tuple(map(_read_data, data.items())) if data else ()
    plugin = Plugin(file, name, files, position, _absolute(node.folder))
    try:
        return PluginReference(plugin, signature_in(tree, name, arguments, keywords), node, (*arguments, *keywords))
    except Uncallable as error:
        call = ", ".join((*arguments, *keywords))
        raise InputError(f"{path}:{error.line}: '{name}' must take ({call}), for its use at {node.place}") from None


def _located(written: Path, node: Node) -> Path:
    path = node.folder / written
    with suppress(OSError):  # a name that is too long
        path = find_beside(node.folder, written)
    if not is_file(path):
        advice = similar_file(path, "*.py", "The path is relative to the config's folder.")
        raise node.error(f"there is no file {path}. {advice}")
    return path


def _defined_name(written: re.Match[str], path: Path, text: str, tree: ast.Module, node: Node) -> str:
    """Return the name after the colon. Refuse it if the file surely does not define it."""
    defined = top_level_names(text)
    likely = [item.name for item in tree.body if isinstance(item, ast.FunctionDef | ast.ClassDef)] or defined
    if not (name := written["name"]):
        raise node.error(f"say which function or class, as in {written['path']}:{next(iter(likely), 'NAME')}")
    imports_everything = any(isinstance(item, ast.alias) and item.name == "*" for item in ast.walk(tree))
    if name not in defined and not imports_everything:
        raise node.error(f"{path} defines no '{name}'. {suggestion(name, likely) if likely else ''}".strip())
    return name


def _read_data(node: Node) -> DeclaredFile:
    name = node.text().replace("\\", "/")
    try:
        return DeclaredFile.read(name, _absolute(node.folder / name))
    except OSError as error:
        raise node.error(f"cannot read {node.folder / name}: {error.strerror}") from None


def _absolute(path: Path) -> str:
    """Keep the file's own name even if it is a link, since that is the name by which a plug-in knows it."""
    return (path.resolve() if path.is_dir() else path.parent.resolve() / path.name).as_posix()

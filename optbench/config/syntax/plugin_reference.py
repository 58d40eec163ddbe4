"""A config's `file.py:name`, read and checked without executing any of it."""

import ast
import re
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from optbench.config.syntax.node import Node
from optbench.config.syntax.plugin_signature import Signature, Uncallable, signature_in
from optbench.config.syntax.python_source import imported_files, is_file, parsed, top_level_names
from optbench.formula.rule_names import NAMES
from optbench.plugins.declared_file import DeclaredFile
from optbench.plugins.plugin_file import Plugin, PluginFile
from optbench.support.errors import InputError, suggestion
from optbench.support.packaged import find_beside
from optbench.support.user_files import similar_file

_REFERENCE = re.compile(r"(?P<path>.+\.py)(\s*::?\s*(?P<name>\S+))?", re.IGNORECASE)


def names_plugin(node: Node) -> bool:
    return bool(node.function or (isinstance(node.value, str) and _REFERENCE.fullmatch(node.value.strip())))


def refuse_file_name(node: Node) -> None:
    """Refuse a "formula" such as rosen.m or mine:f, which was meant to name a function in a file."""
    word = node.source().text
    if re.fullmatch(r"[^\W\d]\w*([:.]\w+)+", word):
        raise node.error(f"'{word}' is not a formula. A plug-in is written in Python, and named like FILE.py:NAME")


@dataclass(frozen=True)
class Reference:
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


def read_plugin(node: Node, *arguments: str, keywords: tuple[str, ...] = (), data: Node | None = None) -> Reference:
    """Read a plug-in that will be called with these positional arguments and keywords, and reads the files `data`."""
    if node.function:
        return Reference(node.function, Signature(takes_any=True), node)  # type: ignore[arg-type]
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
        return Reference(plugin, signature_in(tree, name, arguments, keywords), node, (*arguments, *keywords))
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

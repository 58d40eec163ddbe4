"""The code behind a run: the modules that it can reach, reduced to what can change a number."""

import ast
import hashlib
import json
import sys
import time
from collections.abc import Iterable
from contextlib import suppress
from functools import cache
from importlib import metadata
from pathlib import Path
from typing import NamedTuple

from optbench.support import IMPORTED_AT, python_text
from optbench.support.folders import cache_folder

ROOT = Path(__file__).parents[1]

RIVALS = ("scipy", "pycgdescent")
"""The libraries whose version decides the runs of the methods that import them."""

_NO_NUMBERS = ("optbench.support.", "optbench.methods.statement")
"""A run's code uses these for messages and bookkeeping only."""


class ModuleDigest(NamedTuple):
    digest: str
    imports: list[str]
    """Every name that it imports and that may be a module."""


class SourceCode:
    """The code as it is on disk now. Each file is read once."""

    def __init__(self) -> None:
        self.edited: list[Path] = []
        """Files that changed after optbench was imported, so that this process may be running another version."""
        self._module, self._share = cache(self._read), cache(self._imports_and_facts)

    def digest(self, names: Iterable[str]) -> bytes:
        """Digest these modules, all that they import directly or not, and the versions of the rivals among that."""
        reached, facts = set(names), set[int]()
        waiting = list(reached)
        with_plugins = any(name.startswith("optbench.plugins.") for name in reached)
        while waiting:
            imports, own = self._share(waiting.pop(), with_plugins)
            facts.add(own)
            waiting += imports - reached
            reached |= imports
        return hashlib.sha256(str(sum(facts)).encode()).digest()

    def _imports_and_facts(self, name: str, with_plugins: bool) -> tuple[set[str], int]:
        """Return the imports of a module that count, and a hash of what it adds to a digest."""
        module = self._module(name)
        imports = {imported for imported in module.imports if _counts(imported, name, with_plugins)}
        libraries = {own.partition(".")[0] for own in module.imports if name.startswith("optbench.methods.")}
        versions = map(_version, libraries.intersection(RIVALS))
        facts = sorted({module.digest, *versions, *(self._link(name, imported) for imported in imports)})
        files = {imported for imported in imports if self._module(imported).digest}
        return files, int.from_bytes(hashlib.sha256(str(facts).encode()).digest()[:16])

    def _link(self, importer: str, imported: str) -> str:
        """Say which code an imported name comes from, without the path of its file."""
        module, _, name = imported.rpartition(".")
        source = self._module(imported).digest or f"{self._module(module).digest}.{name}"
        return f"{self._module(importer).digest}>{source}"

    def _read(self, name: str) -> ModuleDigest:
        if not (path := _file(name)):
            return ModuleDigest("", [])
        text = path.read_bytes()
        if IMPORTED_AT < path.stat().st_mtime <= time.time():
            self.edited.append(path)
        return _cached_analysis(text)


def _counts(imported: str, importer: str, with_plugins: bool) -> bool:
    """Whether an import can change a number of a run that uses the importer."""
    if not imported.startswith("optbench.") or imported.startswith(_NO_NUMBERS):
        return False
    if importer.startswith("optbench.runs.") and imported.startswith("optbench.plugins."):
        return with_plugins
    return True


def _file(module: str) -> Path | None:
    package, *rest = module.split(".")
    stem = ROOT.joinpath(*rest)
    candidates = (stem / "__init__.py", stem.with_suffix(".py")) if package == "optbench" else ()
    return next((path for path in candidates if path.is_file()), None)


def _cached_analysis(text: bytes) -> ModuleDigest:
    """Analyse a file, or read the analysis from the cache. An entry that fails its checksum is made again."""
    name = hashlib.sha256(_analyser() + text).hexdigest()[:32]
    path = cache_folder() / "modules" / name

    def checksum(entry: bytes) -> bytes:
        return hashlib.sha256(name.encode() + entry).hexdigest().encode()

    with suppress(OSError):
        found, _, entry = path.read_bytes().partition(b" ")
        if found == checksum(entry):
            return ModuleDigest(*json.loads(entry))
    stripper = _Stripper()
    module = ModuleDigest(python_text.tree_digest(stripper.visit(ast.parse(text))), stripper.imports)
    entry = json.dumps(module).encode()
    with suppress(OSError):
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(checksum(entry) + b" " + entry)
    return module


@cache
def _analyser() -> bytes:
    """The code that makes the cached entries, which is part of their names."""
    return Path(__file__).read_bytes() + Path(python_text.__file__).read_bytes()


class _Stripper(ast.NodeTransformer):
    """Removes what cannot change a number: annotations, statements, the words of errors, and our own import paths.

    It collects the imports on its way. The project has no relative imports.
    """

    def __init__(self) -> None:
        self.imports: list[str] = []

    def visit_Import(self, node: ast.Import) -> ast.AST:
        self.imports += [alias.name for alias in node.names]
        return node

    def visit_ImportFrom(self, node: ast.ImportFrom) -> ast.AST | None:
        module = str(node.module)
        self.imports += [module, *(f"{module}.{alias.name}" for alias in node.names)]
        if not module.startswith("optbench"):
            return node
        renamed = [alias for alias in node.names if alias.asname]
        return ast.ImportFrom(None, renamed, 0) if renamed else None

    def visit_Call(self, node: ast.Call) -> ast.AST:
        match node:
            case ast.Call(ast.Name("import_module"), [ast.Constant(str(name))]):
                self.imports.append(name)
        return self.generic_visit(node)

    def visit_If(self, node: ast.If) -> ast.AST | None:
        if isinstance(node.test, ast.Name) and node.test.id == "TYPE_CHECKING" and not node.orelse:
            return None
        return self.generic_visit(node)

    def visit_arg(self, node: ast.arg) -> ast.AST:
        return ast.arg(node.arg)

    def visit_FunctionDef(self, node: ast.FunctionDef) -> ast.AST:
        node.returns = None
        return ast.Pass() if node.name.endswith("statement") else self.generic_visit(node)

    def visit_Raise(self, node: ast.Raise) -> ast.AST:
        if isinstance(node.exc, ast.Call):
            node.exc.args = [argument for argument in node.exc.args if not _is_text(argument)]
        return self.generic_visit(node)


def _is_text(node: ast.expr) -> bool:
    return isinstance(node, ast.JoinedStr) or (isinstance(node, ast.Constant) and isinstance(node.value, str))


@cache
def _version(library: str) -> str:
    try:
        return f"{library} {getattr(sys.modules.get(library), '__version__', None) or metadata.version(library)}"
    except metadata.PackageNotFoundError:
        return f"no {library}"

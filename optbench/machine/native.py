"""Turn procedures into machine code in this process. The code is kept on disk, under a hash of its sources."""

import ctypes
import hashlib
import logging
import os
import sys
import threading
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from dataclasses import fields, is_dataclass
from functools import cache
from pathlib import Path
from typing import Any

import llvmlite

from optbench.machine.program import UNIT, Procedure
from optbench.machine.values import Value
from optbench.support.folders import cache_folder

log = logging.getLogger(__name__)

SOURCES = hashlib.sha256(b"".join(map(Path.read_bytes, sorted(Path(__file__).parent.glob("*.py"))))).hexdigest()
"""The files of this package decide what code a procedure becomes."""


def fingerprint(procedures: Sequence[Procedure]) -> tuple[str, list[str]]:
    """Return the digest, and the names of the portable functions that the procedures call."""
    numbers: dict[Value, int] = {}
    values: list[Value] = []

    def number(value: Value) -> int:
        if value not in numbers:
            numbers[value] = len(values)
            values.append(value)
        return numbers[value]

    def outline(part: object) -> object:
        if isinstance(part, Value):
            return number(part)
        if isinstance(part, list | tuple):
            return [outline(item) for item in part]
        if is_dataclass(part):
            return type(part).__name__, [outline(getattr(part, field.name)) for field in fields(part)]
        return str(part)

    statements = outline(procedures)
    graph = [(v.op, v.kind, v.detail, *map(number, v.args)) for v in values]  # `values` grows on the way
    called = dict.fromkeys(value.detail for value in values if value.op == "portable")
    return hashlib.sha256(repr((SOURCES, statements, graph)).encode()).hexdigest(), list(called)


LOCK = threading.RLock()
"""Held while a program is built, compiled or loaded."""

if sys.platform != "win32":  # a forked process must not begin in the middle of another thread's work
    os.register_at_fork(before=LOCK.acquire, after_in_parent=LOCK.release, after_in_child=LOCK.release)

_C_FUNCTIONS = (
    "exp", "exp2", "expm1", "log", "log1p", "log2", "log10", "pow", "sin", "cos", "tan", "asin", "acos", "atan",
    "sinh", "cosh", "tanh", "floor", "ceil", "fmod", "ldexp", "memset",
)  # fmt: skip

_loaded: set[str] = set()


def load(procedures: Sequence[Procedure], load_portable: Callable[[str], None]) -> list[int]:
    """Make procedures part of this process, and return their addresses. Their names may begin with `UNIT`.

    `load_portable` must load the portable function of a given name.
    """
    from optbench.machine.lowering import lowered

    with LOCK:
        digest, called = fingerprint(procedures)
        for name in called:
            load_portable(name)
        return _load(digest, lambda: lowered(procedures), [procedure.name for procedure in procedures])


def load_text(origin: str, text: Callable[[], str], names: Sequence[str]) -> list[int]:
    """Do the same for a module in LLVM's text. `origin` must decide that text, which is written only to compile it."""
    with LOCK:
        return _load(hashlib.sha256(f"{SOURCES} {origin}".encode()).hexdigest(), text, names)


@cache
def _llvm() -> Any:
    """LLVM takes 50 MB and a tenth of a second, which a command that solves nothing is spared."""
    from llvmlite import binding

    return binding


def define_symbols(addresses: Mapping[str, int]) -> None:
    """Say what these names stand for in the code that is loaded from now on."""
    for name, address in addresses.items():
        _llvm().add_symbol(name, address)


def address_of(function: Any) -> int:
    """Return the address of a function that ctypes has found in a library."""
    return ctypes.cast(function, ctypes.c_void_p).value or 0


def _load(digest: str, text: Callable[[], str], names: Sequence[str]) -> list[int]:
    key = hashlib.sha256(f"{digest} {llvmlite.__version__} {_processor()}".encode()).hexdigest()[:32]
    prefix, engine = f"optbench.{key}", _engine()
    if key not in _loaded:
        code = _object_code(key, lambda: text().replace(UNIT, prefix))
        engine.add_object_file(_llvm().ObjectFileRef.from_data(code))
        engine.finalize_object()
        _loaded.add(key)
    return [engine.get_function_address(name.replace(UNIT, prefix)) for name in names]


def _object_code(key: str, text: Callable[[], str]) -> bytes:
    """Read the code from the cache. If it is not there, or does not match its checksum, compile it anew."""
    path = cache_folder() / f"{key}.bin"
    try:
        stored = path.read_bytes()
    except OSError:
        stored = b""
    checksum, code = stored[:32], stored[32:]
    if checksum != _checksum(key, code):
        code = _compiled(text())
        _keep(path, _checksum(key, code) + code)
    return code


def _checksum(key: str, code: bytes) -> bytes:
    return hashlib.sha256(key.encode() + code).digest()


def _keep(path: Path, content: bytes) -> None:
    """Write a file without a lock: all writers have the same content, and a reader of half a file compiles."""
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content)
    except OSError as error:
        _warn_once(f"cannot keep compiled code in {path.parent}: {error.strerror}")


@cache
def _warn_once(cause: str) -> None:
    log.warning(f"{cause}. Each command will compile it again, until you set OPTBENCH_CACHE to another folder.")


def _compiled(text: str) -> bytes:
    machine = _machine()
    module = _llvm().parse_assembly(text, _context())
    module.triple, module.data_layout = machine.triple, str(machine.target_data)
    module.verify()
    passes = _llvm().create_new_module_pass_manager()
    passes.add_sroa_pass()  # totals and counters move from the stack to registers
    passes.add_instruction_combine_pass()
    passes.add_simplify_cfg_pass()
    passes.run(module, _llvm().create_pass_builder(machine, _llvm().create_pipeline_tuning_options()))
    code: bytes = machine.emit_object(module)
    return code


@cache
def _processor() -> tuple[str, str, str]:
    """Give the platform, the processor and its features. OPTBENCH_CPU may name another processor, such as `generic`."""
    _llvm().initialize_native_target()
    _llvm().initialize_native_asmprinter()
    name, features = os.environ.get("OPTBENCH_CPU"), ""
    if not name:
        name = _llvm().get_host_cpu_name()
        with suppress(RuntimeError):  # LLVM cannot ask every system
            features = _llvm().get_host_cpu_features().flatten()
    return _llvm().get_process_triple(), name, features


def _new_machine() -> Any:
    triple, name, features = _processor()
    relocation = "static" if triple.startswith("x86") else "default"
    return _llvm().Target.from_triple(triple).create_target_machine(name, features, opt=2, reloc=relocation, jit=True)


_machine = cache(_new_machine)
_context = cache(lambda: _llvm().create_context())


@cache
def _engine() -> Any:
    if sys.platform == "win32":  # several libraries there export these names, and LLVM would take the first
        define_symbols({name: address_of(getattr(ctypes.cdll.ucrtbase, name)) for name in _C_FUNCTIONS})
    machine = _new_machine()  # the engine takes it over
    module = _llvm().parse_assembly("", _context())
    module.triple = machine.triple
    return _llvm().create_mcjit_compiler(module, machine)

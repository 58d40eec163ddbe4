"""Compile a Python function into a built-in function, as a C extension module would hold it.

Such a function is called in a few tens of nanoseconds. A call through ctypes takes ten times as long, which at small n
is more than the work itself. The code uses Python's stable C interface, and the layout of an array that NumPy's C
headers fix.
"""

import ctypes
import hashlib
import inspect
import sys
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Annotated, Any, TypeAlias, TypeVar, cast

import numpy as np

from optbench.machine import native
from optbench.machine.llvm_text import Code, Module, Register, constant
from optbench.machine.primitives import Doubles, Held, KernelArray
from optbench.machine.program import UNIT
from optbench.machine.values import ARRAY, REAL, TRUTH, WHOLE

Function = TypeVar("Function", bound=Callable[..., Any])

Matrix: TypeAlias = Annotated[Doubles, "two dimensions"]

_INT, _BYTE = "i32", "i8"
_METH_FASTCALL_KEYWORDS = 0x82
_C_CONTIGUOUS = 1

# Bytes from the start of an array object, and of the object that describes its entries.
_DATA, _DIMENSIONS, _SHAPE, _DESCRIPTION, _FLAGS = (object.__basicsize__ + 8 * field for field in (0, 1, 2, 5, 6))
_TYPE_CODE, _BYTE_ORDER = object.__basicsize__ + 9, object.__basicsize__ + 10

_OBJECTS = {"optbench.None": None, "optbench.ndarray": np.ndarray, "optbench.TypeError": TypeError}
_C_INTERFACE = (
    "PyBool_FromLong", "PyErr_Occurred", "PyErr_SetString", "PyFloat_AsDouble", "PyFloat_FromDouble",
    "PyLong_AsLongLong", "PyLong_FromLongLong", "PyObject_IsInstance", "PyObject_IsTrue", "PyTuple_New",
    "PyTuple_SetItem", "Py_IncRef",
)  # fmt: skip


class _MethodDefinition(ctypes.Structure):
    _fields_ = (("name", ctypes.c_char_p), ("code", ctypes.c_void_p), ("flags", ctypes.c_int), ("doc", ctypes.c_char_p))


_definitions: list[_MethodDefinition] = []
"""Python does not copy these, so they must be kept."""

_new_builtin = ctypes.PYFUNCTYPE(ctypes.py_object, ctypes.c_void_p, ctypes.py_object, ctypes.py_object)(
    ("PyCFunction_NewEx", ctypes.pythonapi)
)


class _Pending:
    """Stands behind a kernel. A first call reaches it through `PyObject_Vectorcall`, and puts the code in place."""

    def __init__(self, function: Any) -> None:
        self.__wrapped__ = function
        call = native.address_of(ctypes.pythonapi.PyObject_Vectorcall)
        self.definition = _MethodDefinition(function.__name__.encode(), call, _METH_FASTCALL_KEYWORDS)
        _definitions.append(self.definition)
        self.builtin = _new_builtin(ctypes.addressof(self.definition), self, function.__module__)

    def __call__(self, *arguments: object) -> object:
        self.load()
        return self.builtin(*arguments)

    def load(self) -> None:
        function = self.__wrapped__
        with native.LOCK:
            origin = f"{function.__name__} {_digest(Path(function.__code__.co_filename))} {_surroundings()}"
            (self.definition.code,) = native.load_text(origin, _Entry(function).text, [UNIT])


_waiting: list[_Pending] = []


def kernel(function: Function) -> Function:
    """Compile a function that `translation` can read. Beyond its own file, it may use only `core` and this package.

    Each parameter is annotated as a float, an int, a bool, a vector or a `Matrix`, and is passed by position. An array
    must be contiguous and hold doubles; its length is not checked. The function is the kernel's `__self__.__wrapped__`.
    """
    with native.LOCK:
        _waiting.append(_Pending(function))
        return cast(Function, _waiting[-1].builtin)


def load_kernels() -> None:
    """Give every kernel its machine code now, and not at its first call."""
    with native.LOCK:
        while _waiting:
            _waiting.pop().load()


@cache
def _digest(*files: Path) -> str:
    return hashlib.sha256(b"".join(map(Path.read_bytes, files))).hexdigest()


@cache
def _surroundings() -> str:
    """Define what kernels call, and return all that decides their code apart from this package and their own files."""
    native.define_symbols({name: id(value) for name, value in _OBJECTS.items()})
    native.define_symbols({name: native.address_of(getattr(ctypes.pythonapi, name)) for name in _C_INTERFACE})
    return f"{_digest(*sorted(Path(__file__).parents[1].glob('core/*.py')))} {_DATA} {sys.byteorder}"


class _Entry:
    """The code between Python and a kernel: it unpacks the arguments, and packs the result."""

    def __init__(self, function: Any) -> None:
        self.function, self.module = function, Module()
        self.code, self.frame = Code(self.module), Code(self.module)

    def text(self) -> str:
        from optbench.machine.translation import translated_call

        code, parameters = self.code, inspect.signature(self.function, eval_str=True).parameters
        code.proceed_if(code.binary("icmp eq", Register("%keywords", ARRAY), _NULL), "misused")
        code.proceed_if(code.compare("==", Register("%count", WHOLE), constant(len(parameters))), "misused")
        arguments = [
            self._unpacked(code.load(ARRAY, 1, code.address(Register("%arguments", ARRAY), k)), parameter.annotation)
            for k, parameter in enumerate(parameters.values())
        ]
        result = self._packed(self._set_aside(translated_call(self.function, arguments, code, self.frame)))
        code.add(f"ret {result}", "misused:")
        message = f"{self.function.__name__} takes ({', '.join(parameters)}), and only contiguous arrays of doubles"
        code.call("void", 1, "PyErr_SetString", self._object("TypeError"), Register("@message", ARRAY))
        code.enter("raised")
        code.add("ret ptr null")
        return "\n".join([
            *self.module.declarations,
            f'@message = private constant [{len(message) + 1} x i8] c"{message}\\00"',
            f"define ptr @{UNIT}(ptr %self, ptr %arguments, i64 %count, ptr %keywords) nounwind {{",
            *self.frame.lines, *code.lines, "}",
        ])  # fmt: skip

    def _object(self, name: str) -> Register:
        self.module.declarations[f"@optbench.{name} = external global i8"] = None
        return Register(f"@optbench.{name}", ARRAY)

    def _unpacked(self, given: Register, annotation: object) -> Held:
        code = self.code
        if annotation is bool:
            truth = code.call(_INT, 1, "PyObject_IsTrue", given)
            code.proceed_if(code.binary("icmp sge", truth, 0), "raised")
            return code.binary("icmp ne", truth, 0)
        if annotation is float:
            return self._checked(code.call(REAL, 1, "PyFloat_AsDouble", given), constant(-1.0))
        if annotation is int:
            return self._checked(code.call(WHOLE, 1, "PyLong_AsLongLong", given), constant(-1))
        return self._array(given, 2 if annotation is Matrix else 1)

    def _checked(self, number: Register, sign_of_failure: Register) -> Register:
        """Leave if the conversion that gave this number has raised an exception."""
        code, doubtful, sound = self.code, self.code.label(), self.code.label()
        code.jump(code.compare("==", number, sign_of_failure), doubtful, sound)
        code.add(f"{doubtful}:")
        code.jump(code.binary("icmp eq", code.call(ARRAY, 1, "PyErr_Occurred"), _NULL), sound, "raised")
        code.add(f"{sound}:")
        return number

    def _array(self, given: Register, dimensions: int) -> KernelArray:
        code = self.code

        def field(kind: str, record: Register, offset: int) -> Register:
            return code.let(kind, 1, f"load {kind}, {code.let(ARRAY, 1, f'getelementptr i8, {record}, i64 {offset}')}")

        is_array = code.call(_INT, 1, "PyObject_IsInstance", given, self._object("ndarray"))
        code.proceed_if(code.binary("icmp eq", is_array, 1), "misused")
        description = field(ARRAY, given, _DESCRIPTION)
        for holds in (
            code.binary("icmp eq", field(_INT, given, _DIMENSIONS), dimensions),
            code.binary("icmp ne", code.binary("and", field(_INT, given, _FLAGS), _C_CONTIGUOUS), 0),
            code.binary("icmp eq", field(_BYTE, description, _TYPE_CODE), ord("d")),
            code.binary("icmp ne", field(_BYTE, description, _BYTE_ORDER), ord(np.dtype(float).newbyteorder().str[0])),
        ):
            code.proceed_if(holds, "misused")
        shape = field(ARRAY, given, _SHAPE)
        return KernelArray(field(ARRAY, given, _DATA), tuple(field(WHOLE, shape, 8 * k) for k in range(dimensions)))

    def _set_aside(self, result: Held) -> Held:
        """Put results on the stack. Those that must outlive a call would else be kept there in the kernel's loops."""
        if not isinstance(result, Register):
            return result and tuple(map(self._set_aside, result))
        room = self.frame.let(ARRAY, 1, f"alloca {result.type}")
        self.code.add(f"store volatile {result}, {room}")
        return self.code.let(result.kind, 1, f"load volatile {result.type}, {room}")

    def _packed(self, result: Held) -> Register:
        code = self.code
        if result is None:
            code.call("void", 1, "Py_IncRef", self._object("None"))
            return self._object("None")
        if not isinstance(result, Register):
            items = self._new("PyTuple_New", constant(len(result)))
            for k, item in enumerate(result):
                code.call(_INT, 1, "PyTuple_SetItem", items, constant(k), self._packed(item))
            return items
        if result.kind == TRUTH:
            return self._new("PyBool_FromLong", code.let(WHOLE, 1, f"zext {result} to {WHOLE}"))
        return self._new("PyFloat_FromDouble" if result.kind == REAL else "PyLong_FromLongLong", result)

    def _new(self, constructor: str, argument: Register) -> Register:
        made = self.code.call(ARRAY, 1, constructor, argument)
        self.code.proceed_if(self.code.binary("icmp ne", made, _NULL), "raised")
        return made


_NULL = Register("null", ARRAY)

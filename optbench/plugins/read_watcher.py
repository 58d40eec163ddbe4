"""Find out which of the user's files a plug-in reads."""

import os
import site
import sys
import traceback
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from functools import cache
from pathlib import Path
from typing import Any

from optbench.plugins.importer import MODULE_PREFIX
from optbench.support.cache_folder import cache_folder


class _ReadWatcher:
    """Notes the files that plug-ins open for reading, load as a library or import."""

    def __init__(self) -> None:
        self._read: set[str] | None = None
        self._written: set[str] = set()
        self._installed = False
        self._modules: dict[str, str | None] = {}
        """For each module of this process, its file if that is the user's and a plug-in has imported it."""

    @contextmanager
    def watching(self) -> Iterator[set[str]]:
        if not self._installed:  # Python cannot remove a hook
            _system_folders()  # now, so that the hook does not hear itself open a file
            sys.addaudithook(self._on_audit_event)
            self._installed, self._modules = True, dict.fromkeys(sys.modules)
        self._read, self._written = set(), set()
        try:
            yield self._read
            self._read |= self._imported()
        finally:
            self._read = None

    def _imported(self) -> set[str]:
        """Return the files of the user's modules. Python opens none for a module that it has loaded or compiled."""
        for name in sys.modules.keys() - self._modules.keys():
            file = getattr(sys.modules[name], "__dict__", {}).get("__file__")
            path = os.path.realpath(file) if isinstance(file, str) and not name.startswith(MODULE_PREFIX) else ""
            self._modules[name] = path if path and is_users_file(path) else None
        return {path for name, path in self._modules.items() if path and name in sys.modules}

    def _on_audit_event(self, event: str, arguments: tuple[Any, ...]) -> None:
        if event not in ("open", "ctypes.dlopen", "sqlite3.connect") or self._read is None:
            return
        if not isinstance(arguments[0], str | bytes | os.PathLike):
            return
        with suppress(OSError, ValueError):
            path = os.path.realpath(os.fsdecode(arguments[0]))
            flags = arguments[2] if event == "open" else os.O_RDONLY
            if flags & (os.O_TRUNC | os.O_EXCL):
                self._written.add(path)
            elif not flags & os.O_WRONLY and path not in self._written and is_users_file(path) and _by_plugin():
                self._read.add(path)


files_read = _ReadWatcher().watching
"""A context that gives the set of the real paths that plug-ins have read in it."""


def is_users_file(path: str) -> bool:
    """Whether this is a file of the user's own, and not part of the system or of an installed library."""
    return Path(path).is_file() and not path.startswith(_system_folders()) and "__pycache__" not in path


@cache
def _system_folders() -> tuple[str, ...]:
    libraries = [*site.getsitepackages(), site.getusersitepackages(), Path(os.__file__).parent]
    own = [Path(__file__).parents[1], cache_folder()]
    system = ["/dev", "/etc", "/lib", "/lib64", "/proc", "/sys", "/usr/lib", "/usr/share"]
    if sys.platform == "win32":  # there /dev would mean C:\dev, where many users keep their work
        system = [os.environ.get("SYSTEMROOT", "C:/Windows")]
    return tuple(os.path.realpath(str(folder)) + os.sep for folder in (*libraries, *own, *system))


def _by_plugin() -> bool:
    """Whether a plug-in asked for what is happening now. What a library reads as it is imported is its own affair."""
    for frame, _ in traceback.walk_stack(sys._getframe()):
        module = str(frame.f_globals.get("__name__"))
        if module.startswith(MODULE_PREFIX):
            return True
        if module.startswith(("importlib", "linecache")):
            return False
    return False

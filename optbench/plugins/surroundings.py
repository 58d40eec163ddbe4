"""The state of the process in which a user's Python runs. It is the same for every run, whatever ran before it."""

import os
import random
import sys
import warnings
from collections.abc import Hashable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from pathlib import Path

import numpy as np

from optbench.plugins.read_watcher import is_users_file


class _Surroundings:
    """The parts of a process that a plug-in often changes, as they are now."""

    def __init__(self, identity: Hashable) -> None:
        self.identity = identity
        self.folder, self.variables, self.import_path = Path.cwd(), os.environ.copy(), sys.path.copy()

    def restore(self) -> None:
        _forget_modules([entry for entry in sys.path if entry not in self.import_path])
        sys.path[:] = self.import_path
        for name in os.environ.keys() - self.variables.keys():
            del os.environ[name]
        os.environ.update({name: value for name, value in self.variables.items() if os.environ.get(name) != value})
        os.chdir(self.folder)


_at_start: ContextVar[_Surroundings] = ContextVar("at_start")


def present_files() -> Hashable:
    """Identify the folder and the files of the run in progress, for remembering something that depends on them."""
    return _at_start.get().identity


def start_afresh() -> None:
    """Go back to the surroundings in which the run began, and seed the generators `random` and `numpy.random`."""
    _at_start.get().restore()
    warnings.resetwarnings()  # a filter that turns warnings into errors would change how a run ends
    for category in DeprecationWarning, PendingDeprecationWarning, ImportWarning, ResourceWarning:
        warnings.simplefilter("ignore", category)  # as Python does by default
    random.seed(0)
    np.random.seed(0)


@contextmanager
def restored(identity: Hashable) -> Iterator[None]:
    """Undo afterwards what a plug-in does to its surroundings, and end a child process that it forked."""
    process, token = os.getpid(), _at_start.set(_Surroundings(identity))
    # Python takes compiled code for current if its source is as long as before and was saved in the same second.
    writes_no_code, sys.dont_write_bytecode = sys.dont_write_bytecode, True
    try:
        with warnings.catch_warnings():
            start_afresh()
            yield
    finally:
        if os.getpid() != process:  # the child must not go on as a second worker, or as a second command
            error = sys.exception()
            ending = error.__cause__ if error else None
            os._exit(ending.code if isinstance(ending, SystemExit) and isinstance(ending.code, int) else 0)
        _at_start.get().restore()
        _at_start.reset(token)
        sys.dont_write_bytecode = writes_no_code


def _forget_modules(folders: list[str]) -> None:
    """Make the next run execute afresh the user's Python modules that were imported from these folders."""
    if not folders:
        return
    roots = tuple(os.path.realpath(folder) + os.sep for folder in folders)
    for name, module in list(sys.modules.items()):
        file = getattr(module, "__dict__", {}).get("__file__")
        if isinstance(file, str) and file.endswith(".py") and not name.startswith(("optbench", "__main__")):
            path = os.path.realpath(file)
            if path.startswith(roots) and is_users_file(path):
                del sys.modules[name]

"""Give a run of a user's Python the very files that its key stands for.

A run begins in the config's folder. If that folder does not hold the very bytes of the declared data files, as on a
cluster or after an edit, the run is done in a temporary copy that does. Files that a run reads without declaring them
are noticed, since its key knows nothing of them.
"""

from __future__ import annotations

import os
from collections.abc import Callable, Sequence
from contextlib import chdir
from pathlib import Path, PurePosixPath
from tempfile import TemporaryDirectory
from typing import TypeVar

from optbench.plugins.declared_file import stamp
from optbench.plugins.importer import placed
from optbench.plugins.plugin_errors import PluginError
from optbench.plugins.plugin_file import Plugin
from optbench.plugins.read_watcher import files_read
from optbench.plugins.surroundings import restored

Value = TypeVar("Value")


def isolated(plugins: Sequence[Plugin], work: Callable[[], Value]) -> tuple[Value, list[str]]:
    """Do work that calls these plug-ins. Return its value, and the files that it read but that no `data` lists.

    The work is done on the real files if they are the declared ones from beginning to end, and on a copy otherwise.
    """
    data = list({file.path: file for plugin in plugins for file in plugin.data}.values())
    folder = plugins[0].folder
    stamps = [stamp(file.path) for file in data]

    def untouched() -> bool:
        return stamps == [stamp(file.path) for file in data]

    if Path(folder).is_dir() and all(file.is_on_disk() for file in data):
        try:
            done = _watched(Path, folder, plugins, work)
            if untouched():
                return done
        except PluginError:
            if untouched():
                raise
    with TemporaryDirectory(prefix="optbench-", ignore_cleanup_errors=True) as root:
        return _watched(_copied(Path(root), folder, plugins), folder, plugins, work)


def _copied(root: Path, folder: str, plugins: Sequence[Plugin]) -> Callable[[str], Path]:
    """Write the plug-ins and their data under `root`. Return the function that gives the copy of a path."""

    def place(path: str) -> Path:
        return root.joinpath(*(part.replace(":", "") for part in PurePosixPath(path).parts if part.strip("/")))

    place(folder).mkdir(parents=True, exist_ok=True)
    for plugin in plugins:
        contents = {path: text.encode() for path, text in plugin.file.texts().items()}
        for file in plugin.data:
            contents[file.path] = file.bytes()
        for path, content in contents.items():
            place(path).parent.mkdir(parents=True, exist_ok=True)
            place(path).write_bytes(content)
    return place


def _watched(
    place: Callable[[str], Path], folder: str, plugins: Sequence[Plugin], work: Callable[[], Value]
) -> tuple[Value, list[str]]:
    """Do the work where `place` puts the folder. Return its value, and the undeclared files that it read."""
    declared = {file.path: file for plugin in plugins for file in plugin.data}
    carried = [*declared, *(path for plugin in plugins for path in plugin.file.texts())]
    identity = folder, *map(stamp, declared), *map(Plugin.origin, plugins)
    with chdir(place(folder)), restored(identity), placed(place), files_read() as read:
        value = work()
    others = read - {os.path.realpath(place(path)) for path in carried}
    for path, file in declared.items():
        if os.path.realpath(path) in others:  # the plug-in went round the copy, by an absolute path
            if not file.is_on_disk():
                raise PluginError(f"{path} is not the file that was there when the command started")
            others.remove(os.path.realpath(path))
    return value, sorted(others)

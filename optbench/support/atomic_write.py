"""Write a file whole or not at all, and never lose a file that the user wrote or edited.

Each folder that optbench writes to has a list of the digests of the files that it wrote there. A file that does not
match that list is the user's own, and is kept under another name before it is replaced.
"""

import glob
import hashlib
import itertools
import logging
import os
import sys
import threading
from collections.abc import Collection, Sequence
from contextlib import suppress
from pathlib import Path

from optbench.support.errors import MachineError
from optbench.support.folders import relative_path
from optbench.support.memory import is_running

log = logging.getLogger(__name__)

WRITTEN = ".optbench-written"
"""The name of the list. Each line has a digest and the name of a file."""

_one_thread_at_a_time = threading.Lock()


def write(path: Path, content: str | bytes) -> None:
    """Save the content, with text as UTF-8."""
    data = content.encode() if isinstance(content, str) else content
    try:
        with _one_thread_at_a_time:
            path.parent.mkdir(parents=True, exist_ok=True)
            old, digest = path.read_bytes() if path.is_file() else data, _digest(data)
            if old != data and _digest(old) not in (digest, _written(path.parent).get(path.name)):
                _keep(path, old)
            _replace(path, data)
            _record(path, digest)
    except OSError as error:
        advice = ". If another program has it open, close that." if isinstance(error, PermissionError) else ""
        raise MachineError(f"cannot write {path}: {error.strerror}{advice}") from error


def is_edited(path: Path) -> bool:
    """Tell whether a file is there, and is not as optbench wrote it."""
    return path.is_file() and not was_written(path, path.read_bytes())


def was_written(path: Path, data: bytes) -> bool:
    """Tell whether this is the content that optbench last wrote to a path."""
    return _digest(data) == _written(path.parent).get(path.name)


def remove_others(folder: Path, kept: Collection[str]) -> None:
    """Remove what optbench wrote to a folder earlier, unless it is among `kept` or has been edited."""
    for path in list(folder.iterdir()):
        if path.name not in kept and path.is_file() and not is_edited(path):
            path.unlink()


def claim(stem: Path, suffix: str, inputs: Sequence[Path]) -> Path:
    """Return the path for the report on these files. It gets a number if the plain name is taken by other files."""
    resolved = [path.resolve() for path in inputs]
    for number in itertools.count(1):
        path = Path(f"{stem}{f'-{number}' * (number > 1)}{suffix}")
        record, base = path.with_name(f".{path.name}.source"), path.parent.resolve()
        owners = (
            [(base / line).resolve() for line in os.fsdecode(record.read_bytes()).split("\n")]
            if record.is_file()
            else []
        )
        if owners == resolved or not (path.exists() and owners and all(map(Path.exists, owners))):
            break
    write(record, os.fsencode("\n".join(relative_path(own, base) for own in resolved)))
    return path


def _digest(data: bytes) -> str:
    """Git may change the ends of lines on Windows, which is not an edit."""
    return hashlib.sha256(data.replace(b"\r\n", b"\n")).hexdigest()[:16]


def _written(folder: Path) -> dict[str, str]:
    """Return the digests of the files that optbench wrote to a folder, by name."""
    try:
        lines = os.fsdecode((folder / WRITTEN).read_bytes()).splitlines()
    except (FileNotFoundError, UnicodeDecodeError):
        return {}
    return {name: digest for digest, _, name in (line.partition(" ") for line in lines)}


def _record(path: Path, digest: str) -> None:
    written = _written(path.parent)
    if written.get(path.name) != digest:
        written[path.name] = digest
        _replace(path.with_name(WRITTEN), os.fsencode("".join(f"{written[name]} {name}\n" for name in sorted(written))))


def _keep(path: Path, data: bytes) -> None:
    """Copy a file to NAME.bak, or to NAME.2.bak and so on if that holds something else."""
    names = itertools.chain([f"{path.name}.bak"], (f"{path.name}.{number}.bak" for number in itertools.count(2)))
    copies = map(path.with_name, names)
    copy = next(copy for copy in copies if not copy.exists() or (copy.is_file() and copy.read_bytes() == data))
    _replace(copy, data)
    log.warning(f"{path} was edited, or this version of optbench did not write it. The old file is kept as {copy.name}")


def _replace(path: Path, data: bytes) -> None:
    _remove_orphans(path)
    draft = path.with_name(f".{path.name}.{os.getpid()}.draft")
    try:
        if not _write_unseen(draft, data):
            draft.write_bytes(data)
        draft.replace(path)
    finally:
        draft.unlink(missing_ok=True)


def _write_unseen(path: Path, data: bytes) -> bool:
    """Where Linux allows it, the file has no name until it is whole, so that a kill leaves no part of it."""
    if sys.platform == "linux":
        with suppress(OSError), os.fdopen(os.open(path.parent, os.O_TMPFILE | os.O_WRONLY, 0o666), "wb") as file:
            file.write(data)
            file.flush()
            # The descriptor is ignored for an absolute path, but it makes Python call linkat, which follows the link.
            os.link(f"/proc/self/fd/{file.fileno()}", path, src_dir_fd=file.fileno())
            return True
    return False


def _remove_orphans(path: Path) -> None:
    """Remove the drafts of this file that killed commands have left."""
    for draft in path.parent.glob(f".{glob.escape(path.name)}.*.draft"):
        writer = draft.suffixes[-2][1:]
        if writer.isdecimal() and not is_running(int(writer)):
            draft.unlink(missing_ok=True)

"""Where the packaged files and the cache are, and how a user's folders are kept out of what goes to other people."""

import os
import re
from functools import lru_cache
from pathlib import Path

_PACKAGE = Path(__file__).resolve().parent.parent
_DATA = _PACKAGE if (_PACKAGE / "problems").is_dir() else _PACKAGE.parent  # a wheel, or else a checkout

PROBLEMS = _DATA / "problems"
CONFIGS = _DATA / "configs"
ALGORITHMS = _PACKAGE / "methods" / "catalogue"
SCHEMA = _PACKAGE / "config.schema.json"
STARTER = _PACKAGE / "cli" / "starter.yaml"


def is_packaged(folder: Path) -> bool:
    return _is_packaged(folder.absolute())


@lru_cache(maxsize=64)
def _is_packaged(folder: Path) -> bool:
    return any(folder.is_relative_to(own) for own in (CONFIGS, ALGORITHMS, PROBLEMS))


def find_config(path: Path) -> Path:
    """Return the path itself, or the packaged copy of a `configs/...` path that is not on disk."""
    return find_beside(Path(), path)


def find_beside(folder: Path, written: Path) -> Path:
    """Return a path that a config gives: relative to its folder, or else the packaged copy of a `configs/...` path."""
    packaged = CONFIGS.joinpath(*written.parts[1:])
    is_missing = written.parts[:1] == ("configs",) and not (folder / written).exists()
    return packaged if is_missing and packaged.exists() else folder / written


def cache_folder() -> Path:
    from platformdirs import user_cache_path

    return Path(os.environ.get("OPTBENCH_CACHE") or user_cache_path("optbench"))


_FOLDERS = re.compile(r"""(?:^|(?<==)|(?<== )|(?<=["']))(?:[A-Za-z]:[\\/]|~?/|\\\\|\.\.[\\/])(?:[^,=\n"']*[\\/])?""")


def without_folders(text: str) -> str:
    """Cut each absolute path down to the file's name, if it is the whole text, in quotes, or the value in `a = b`."""
    return _FOLDERS.sub("", text) if "/" in text or "\\" in text else text


def relative_path(path: Path, folder: Path) -> str:
    """Spell a path for a config in this folder."""
    try:
        return Path(os.path.relpath(path.parent.resolve() / path.name, folder.resolve())).as_posix()
    except ValueError:  # on Windows, they are on different drives
        return path.resolve().as_posix()

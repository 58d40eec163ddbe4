"""Keep the folders of the user's machine out of what is made for other people."""

import re

_FOLDERS = re.compile(r"""(?:^|(?<==)|(?<== )|(?<=["']))(?:[A-Za-z]:[\\/]|~?/|\\\\|\.\.[\\/])(?:[^,=\n"']*[\\/])?""")


def without_folders(text: str) -> str:
    """Cut each absolute path down to the file's name, if it is the whole text, in quotes, or the value in `a = b`."""
    return _FOLDERS.sub("", text) if "/" in text or "\\" in text else text

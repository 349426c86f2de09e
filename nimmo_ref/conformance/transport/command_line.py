"""Splitting and joining a command line by the rules of the operating system."""

import os
import re
import shlex
import shutil
import subprocess
from collections.abc import Sequence

ON_WINDOWS = os.name == "nt"

_WINDOWS_PIECE = re.compile(r'(?P<backslashes>\\*)"|(?P<blank>\s)|.')


def checked_command(command: str | Sequence[str]) -> list[str]:
    """Return the words of a command, or raise ``ValueError`` if it names no program."""
    if isinstance(command, str) and shutil.which(command):  # the shell has removed its quotes
        return [command]
    try:
        words = split(command) if isinstance(command, str) else list(map(os.fspath, command))
    except ValueError as error:
        raise ValueError(f"the command {command} cannot be split into words: {error}") from None
    if not words or not shutil.which(words[0]):
        raise ValueError(
            f"the command {command!r} does not start with a program that can be run. "
            "If the path of the program has spaces, put it in double quotes"
        )
    return words


def split(text: str) -> list[str]:
    """Return the words of a command line, without the quotes that group them."""
    return _split_as_windows(text) if ON_WINDOWS else shlex.split(text)


def join(words: Sequence[str]) -> str:
    """Return the command line that ``split`` turns into these words."""
    return subprocess.list2cmdline(words) if ON_WINDOWS else shlex.join(words)


def _split_as_windows(text: str) -> list[str]:
    """Only double quotes group words, and a backslash is special only before one."""
    words: list[str] = []
    in_word = in_quotes = False
    for piece in _WINDOWS_PIECE.finditer(text):
        if piece["blank"] and not in_quotes:
            in_word = False
            continue
        if not in_word:
            words.append("")
            in_word = True
        if piece["backslashes"] is None:
            words[-1] += piece[0]
        else:
            pairs, is_escaped = divmod(len(piece["backslashes"]), 2)
            words[-1] += "\\" * pairs + '"' * is_escaped
            in_quotes ^= not is_escaped
    if in_quotes:
        raise ValueError("No closing quotation")
    return words

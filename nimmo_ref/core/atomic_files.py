"""Writing a file so that a crash never leaves half of it."""

import os
from pathlib import Path


def replace_file(path: Path, content: str | bytes) -> None:
    """Write a file whole or not at all. Text is written as UTF-8, with its line ends unchanged."""
    # Not the tempfile module: on Windows it tries almost without end in an unwritable folder.
    draft = path.with_name(f".{path.name}.{os.getpid()}.new")
    try:
        with draft.open("wb") as stream:
            stream.write(content.encode() if isinstance(content, str) else content)
            stream.flush()
            os.fsync(stream.fileno())
        draft.replace(path)
    finally:
        draft.unlink(missing_ok=True)

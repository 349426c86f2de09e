"""How our programs end on bad input: one message, and no traceback."""

import sys
from collections.abc import Iterator
from contextlib import contextmanager

FAILED, BAD_INPUT, INTERRUPTED = 1, 2, 130


@contextmanager
def exit_on_bad_input() -> Iterator[None]:
    """Wrap a whole command: print bad input as one line, and set the exit status."""
    for stream in (sys.stdout, sys.stderr):  # a user's names must not break a narrow code page
        if hasattr(stream, "reconfigure"):
            stream.reconfigure(errors="backslashreplace")
    try:
        yield
    except KeyboardInterrupt:
        sys.exit(INTERRUPTED)
    except (ValueError, OSError, ImportError) as error:
        cause: object = error
        if isinstance(error, OSError) and error.strerror:
            cause = f"{error.filename}: {error.strerror}" if error.filename else error.strerror
        print(f"error: {cause}", file=sys.stderr)
        sys.exit(BAD_INPUT)

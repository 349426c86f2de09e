"""Small helpers for the text of messages."""


def counted(n: int, noun: str) -> str:
    """Return "1 run" or "2 runs"."""
    return f"{n:,} {noun}{'' if n == 1 else 's'}"

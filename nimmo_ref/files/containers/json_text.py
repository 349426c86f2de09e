"""JSON documents, and JSON Lines: a document on each line."""

import json
import re
from contextlib import suppress
from pathlib import Path

from nimmo_ref.files.containers.tree import Node


def json_tree(text: str, path: Path) -> Node:
    """Return the document, or None if the text is not meant as JSON."""
    text = re.sub(r"(?m)^(```|//).*", "", text.lstrip("\ufeff"))  # fences and comments
    if not re.match(r"\s*[\[{]", text):
        return None
    decoder = json.JSONDecoder(parse_int=float)
    try:
        document: Node = decoder.decode(text)
    except (ValueError, RecursionError) as error:
        with suppress(ValueError, RecursionError):
            return [decoder.decode(line) for line in text.splitlines() if line.strip()]
        if path.suffix.lower() in (".json", ".jsonl") or re.match(r'[\s\[]*\{\s*"', text):
            raise ValueError(f"{path} is damaged JSON: {error}") from None
        return None
    return document

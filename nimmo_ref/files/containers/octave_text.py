"""The text format that Octave's ``save`` writes by default, whatever the file's ending."""

import math
import re
from pathlib import Path

import numpy as np

from nimmo_ref.files.containers.errors import library_errors
from nimmo_ref.files.containers.tree import Node, arranged, numbers_node

NUMERIC_TYPE = re.compile(r"(float |u?int\d+ )?(scalar|matrix)")
KEYWORD = re.compile(r"# (\w+): ?(.*)\n")
NAME = re.compile(r"^# name: ", re.M)


def is_octave_text(start: bytes) -> bool:
    """Say from its first bytes whether a file is of this format."""
    return bool(re.match(rb"# Created by Octave |\s*# name: \S+\s+# type: ", start))


def octave_tree(path: Path) -> Node:
    """Return the variables of the file by name."""
    with library_errors(path):
        reader = _Reader(path.read_text(encoding="latin-1") + "\n")
        variables: dict[str, Node] = {}
        while NAME.search(reader.text, reader.position):
            name, value = reader.variable()
            variables[name] = value
        return variables


class _Reader:
    """Each variable has lines such as ``# rows: 3``, and then its data or its own variables."""

    def __init__(self, text: str) -> None:
        self.text, self.position = text, 0

    def variable(self) -> tuple[str, Node]:
        self._data()
        name, kind = self._keyword("name"), self._keyword("type").removeprefix("global ")
        if kind in ("string", "sq_string"):
            return name, self._string()
        if kind == "cell":
            shape = self._shape()
            return name, arranged([self.variable()[1] for _ in range(math.prod(shape))], shape)
        if kind in ("struct", "scalar struct"):
            return name, self._struct(is_array=kind == "struct")
        if NUMERIC_TYPE.fullmatch(kind):
            by_columns = self.text.startswith("# ndims", self.position)
            shape = self._shape()
            values = np.array(self._data().replace("NA", "nan").split(), dtype=float)
            return name, numbers_node(values.reshape(shape, order="F" if by_columns else "C"))
        if kind == "function handle":  # an anonymous function brings the variables that it uses
            captured = re.search(r"^# length: (\d+)", self._data(), re.M)
            for _ in range(int(captured[1]) if captured else 0):
                self.variable()
        return name, None

    def _keyword(self, wanted: str) -> str:
        match = KEYWORD.match(self.text, self.position)
        if not match or match[1] != wanted:
            line = self.text.count("\n", 0, self.position) + 1
            raise ValueError(f"line {line} should start with '# {wanted}:'")
        self.position = match.end()
        return match[2].strip()

    def _data(self) -> str:
        """Return the text up to the next variable."""
        following = NAME.search(self.text, self.position)
        start, self.position = self.position, following.start() if following else len(self.text)
        return self.text[start : self.position]

    def _shape(self) -> tuple[int, ...]:
        if self.text.startswith("# rows", self.position):
            return int(self._keyword("rows")), int(self._keyword("columns"))
        if not self.text.startswith("# ndims", self.position):
            return 1, 1
        self._keyword("ndims")
        start, self.position = self.position, self.text.index("\n", self.position) + 1
        return tuple(map(int, self.text[start : self.position].split()))

    def _string(self) -> str | None:
        if not self.text.startswith("# elements", self.position):
            return None
        rows = []
        for _ in range(int(self._keyword("elements"))):
            length = int(self._keyword("length"))
            rows.append(self.text[self.position : self.position + length])
            self.position += length + 1
        return rows[0] if len(rows) == 1 else None

    def _struct(self, *, is_array: bool) -> Node:
        """In a struct array, each field is a cell with a value for each element."""
        shape = self._shape()
        count = int(self._keyword("length"))
        if not is_array:
            return dict(self.variable() for _ in range(count))
        elements: list[dict[str, Node]] = [{} for _ in range(math.prod(shape))]
        for _ in range(count):
            self._data()
            field = self._keyword("name")
            for element in elements:
                element[field] = self.variable()[1]
        return arranged(list(elements), shape)

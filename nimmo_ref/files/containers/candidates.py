"""The ways in which the leaves of a file could make up runs.

Leaves whose names differ only in a number form a series, such as ``ps{1}``, ``ps{2}``. A series of
variables and a series of objectives under matching names form one candidate.
"""

import re
from collections import defaultdict
from collections.abc import Hashable
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from nimmo_ref.core.arrays import Array
from nimmo_ref.files.containers.tree import Leaf
from nimmo_ref.files.problem_match import gives_objectives
from nimmo_ref.files.types import Block, Found
from nimmo_ref.files.words import (
    PLAIN_WORDS,
    RUN_WORDS,
    TIME_WORDS,
    Role,
    is_numeral,
    role_in_path,
    texts_in,
)
from problems import Problem

REACH = 60  # how many leaves on either side are tried as the objectives of a matrix
UNTELLING_WORDS = PLAIN_WORDS | RUN_WORDS | TIME_WORDS


@dataclass(frozen=True, eq=False)
class Series:
    """Leaves with one name but for its numbers. The key of a member tells it from the others."""

    members: dict[Hashable, Leaf]

    @property
    def first(self) -> Leaf:
        """The leaf that stands for all."""
        return next(iter(self.members.values()))

    @cached_property
    def role(self) -> Role | None:
        """The role that the name gives, unless the series is a table with named columns."""
        return (
            None
            if is_headed(self.first) or self.first.is_misnamed
            else role_in_path(*self.first.place)
        )

    @cached_property
    def stem(self) -> tuple[str, ...]:
        """The words of the name that could name an algorithm."""
        words = texts_in(*self.first.place)
        return tuple(w for w in words if w not in UNTELLING_WORDS and not is_numeral(w))

    @property
    def name(self) -> str:
        """The name of all members, as ``--sheet`` takes it."""
        names = {leaf.name for leaf in self.members.values()}
        return self.first.name if len(names) == 1 else re.sub(r"\d+", "*", self.first.name)


@dataclass(frozen=True, eq=False)
class Candidate:
    """One series, or a series of variables in ``main`` with its ``objectives``."""

    main: Series
    objectives: Series | None = None

    @property
    def parts(self) -> list[Series]:
        """The one or two series."""
        return [self.main, self.objectives] if self.objectives else [self.main]

    @cached_property
    def symbol(self) -> str | None:
        """The role of ``main``, if its name or its partner gives it one."""
        role = self.main.role
        return "x" if self.objectives else role.symbol if role and not role.is_weak else None

    def matrices(self) -> list[dict[str, Array]]:
        """Return the matrices of each run that can be read, under "x", "f" or "" for unnamed."""
        runs = []
        for key, leaf in self.main.members.items():
            if isinstance(found := leaf.content, Found) and is_headed(leaf):
                blocks = {"x": found.X, "f": found.F}
                runs.append({role: block.values for role, block in blocks.items() if block})
            elif (values := matrix_of(leaf)) is not None:
                partner = self.objectives and self.objectives.members.get(key)
                F = matrix_of(partner) if partner else None
                runs.append({self.symbol or "": values} | ({} if F is None else {"f": F}))
        return runs


def is_headed(leaf: Leaf) -> bool:
    """Say whether a leaf is a table whose header names variables or objectives."""
    found = leaf.content
    return isinstance(found, Found) and bool(found.X or found.F) and not found.header_may_be_default


def block_of(found: Found) -> Block:
    """Return the numbers of a table whose header names no role."""
    return found.blocks[0]


def matrix_of(leaf: Leaf) -> Array | None:
    """Return the numbers of an array or of a table without named columns."""
    if isinstance(leaf.content, np.ndarray):
        return np.atleast_2d(leaf.content)
    if isinstance(leaf.content, Found) and not is_headed(leaf):
        return block_of(leaf.content).values
    return None


def matched_by_evaluating(leaves: list[Leaf], problem: Problem | None) -> list[Leaf]:
    """Join each unnamed matrix with another that holds its objectives, as Sheet1 with Sheet2."""
    roles = {leaf: role_in_path(*leaf.place) for leaf in leaves}
    matrices = {leaf: A for leaf in leaves if (A := matrix_of(leaf)) is not None and len(A) > 1}
    if not problem:
        return leaves
    if Role("x") in roles.values():  # then the named objectives have their partner
        matrices = {leaf: A for leaf, A in matrices.items() if roles[leaf] != Role("f")}
    joined: dict[Leaf, Leaf | None] = {}
    listed = list(matrices.items())
    for k, (leaf, X) in enumerate(listed):
        if leaf in joined or ((role := roles[leaf]) and not role.is_weak):
            continue
        partners = (
            other
            for other, F in listed[k + 1 : k + 1 + REACH] + listed[max(k - REACH, 0) : k]
            if other not in joined and other is not leaf and gives_objectives(X, F, problem)
        )
        if partner := next(partners, None):
            inner = leaf.content if isinstance(leaf.content, Found) else Found()
            blocks = {"X": Block(X, leaf.name), "F": Block(matrices[partner], partner.name)}
            found = replace(inner, unnamed=None, header_may_be_default=False, **blocks)  # type: ignore[arg-type]
            joined |= {leaf: replace(leaf, content=found), partner: None}
    return [kept for leaf in leaves if (kept := joined.get(leaf, leaf))]


def candidates_in(leaves: list[Leaf]) -> list[Candidate]:
    """Return each pair of series that could belong together, and each series without a partner."""
    grouped: dict[str, dict[Hashable, Leaf]] = defaultdict(dict)
    for leaf in leaves:
        numbers = tuple(map(int, re.findall(r"\d+", leaf.name)))
        label = leaf.content.label if isinstance(leaf.content, Found) else None
        members = grouped[re.sub(r"\d+", "*", leaf.name)]
        key: Hashable = (numbers, label, *leaf.stated.values())
        members[(key, leaf.name) if key in members else key] = leaf
    every = [Series(members) for members in grouped.values()]
    by_role = {s: [one for one in every if one.role and one.role.symbol == s] for s in "xf"}
    pairs = [(x, f) for x in by_role["x"] for f in by_role["f"] if _belong_together(x, f)]
    paired = {series for pair in pairs for series in pair}
    return [Candidate(*pair) for pair in pairs] + [Candidate(s) for s in every if s not in paired]


def _belong_together(x: Series, f: Series) -> bool:
    """A weak name, such as ``pop`` or ``values``, also needs as many rows as its partner."""
    if x.first.is_reference != f.first.is_reference:
        return False
    if x.stem != f.stem or not x.members.keys() & f.members.keys():
        return False
    X, F = matrix_of(x.first), matrix_of(f.first)
    is_weak = any(series.role and series.role.is_weak for series in (x, f))
    return not is_weak or (X is not None and F is not None and len(X) == len(F))

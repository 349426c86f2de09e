"""Making runs of the chosen matrices of a file."""

from collections.abc import Hashable
from dataclasses import replace

import numpy as np

from nimmo_ref.core.arrays import Array
from nimmo_ref.files.containers.candidates import Candidate, block_of, is_headed, matrix_of
from nimmo_ref.files.containers.tree import Contents, Leaf
from nimmo_ref.files.types import Block, Found
from nimmo_ref.files.words import TIME_WORDS, is_numeral, texts_in


def runs_of_candidates(
    candidates: list[Candidate], contents: Contents, sizes: dict[str, int]
) -> list[Found]:
    """Return the runs, each with a label that tells it from the others."""
    runs = []
    for candidate in candidates:
        keys, notes = _final_members(candidate, sizes)
        for key in keys:
            run = _run(candidate, key, contents)
            run.notes = list(dict.fromkeys([*contents.notes, *run.notes, *notes]))
            runs.append((candidate.main.members[key], run))
    shared = set.intersection(*(set(enumerate(leaf.place)) for leaf, _ in runs))
    is_mixed = len({leaf.stated.get("algorithm") for leaf, _ in runs}) > 1
    for leaf, run in runs:
        steps = [step for k, step in enumerate(leaf.place) if (k, step) not in shared]
        parts = [f"run {step}" if step.isdecimal() else step for step in steps]
        if is_mixed and "algorithm" not in run.stated:
            parts.insert(0, leaf.stated.get("algorithm", ""))
        run.label = ", ".join(filter(None, [*parts, run.label])) or None
        run.place, run.stated = (*leaf.place, *run.place), dict(leaf.stated)
    return [run for _, run in runs]


def joined(variables: Found, objectives: Found, *, paired: bool) -> Found:
    """Return one run of two tables that each have one role."""
    return replace(
        variables,
        X=variables.X or block_of(variables),
        F=objectives.F or block_of(objectives),
        unnamed=None,
        paired=paired,
        notes=variables.notes + objectives.notes,
        unnamed_headings=(),
        header_may_be_default=False,
    )


def _final_members(candidate: Candidate, sizes: dict[str, int]) -> tuple[list[Hashable], list[str]]:
    """Leave out earlier generations, and numbered sheets that are too narrow to be a run."""
    members, notes = candidate.main.members, []
    latest: dict[Hashable, tuple[float, Hashable]] = {}
    for key, leaf in members.items():
        values = matrix_of(leaf)
        if (
            len(members) > 1
            and values is not None
            and values.shape[1] < min(sizes.values(), default=0)
            and leaf is not candidate.main.first
        ):
            notes.append(f"ignored {leaf.name}, which has too few columns")
            continue
        rest, time = _without_time(leaf)
        label = leaf.content.label if isinstance(leaf.content, Found) else None
        run = (rest, label, *leaf.stated.values()) if time is not None else key
        if run in latest:
            notes.append("took the last generation of each run")
        if run not in latest or (time or 0) >= latest[run][0]:
            latest[run] = (time or 0, key)
    return [key for _, key in latest.values()], notes


def _without_time(leaf: Leaf) -> tuple[tuple[str, ...], float | None]:
    """Split a name such as ``run2_gen50`` into its generation and everything else."""
    words = texts_in(*leaf.place)
    for k in range(1, len(words)):
        if words[k - 1] in TIME_WORDS and is_numeral(words[k]):
            return (*words[:k], *words[k + 1 :]), float(words[k])
    return tuple(words), None


def _run(candidate: Candidate, key: Hashable, contents: Contents) -> Found:
    leaves = [candidate.main.members[key]]
    if candidate.objectives and key in candidate.objectives.members:
        leaves.append(candidate.objectives.members[key])
    n_rows = _rows_without_padding(leaves)
    parts = [_as_table(leaf, contents, n_rows) for leaf in leaves]
    if len(parts) == 2:
        # The CEC kits sample the set and the front apart, so their rows need not correspond.
        return joined(*parts, paired="ps" not in texts_in(*leaves[0].place))
    [run] = parts
    if candidate.symbol and not is_headed(leaves[0]):
        block = block_of(run)
        X, F = (block, None) if candidate.symbol == "x" else (None, block)
        return replace(run, X=X, F=F, unnamed=None, header_may_be_default=False)
    return run


def _rows_without_padding(leaves: list[Leaf]) -> int | None:
    """Runs of different sizes fit into one array if rows of zeros or NaN follow the shorter."""
    matrices: list[Array] = [
        A for leaf in leaves if leaf.is_stacked and (A := matrix_of(leaf)) is not None
    ]
    if not matrices or len(set(map(len, matrices))) > 1:
        return None
    is_padding = (np.nan_to_num(np.hstack(matrices)) == 0).all(axis=1)
    if not is_padding[-1]:
        return None
    return int(np.flatnonzero(~is_padding).max(initial=-1)) + 1


def _as_table(leaf: Leaf, contents: Contents, n_rows: int | None) -> Found:
    if isinstance(leaf.content, ValueError):
        raise leaf.content
    if isinstance(leaf.content, Found):
        return replace(leaf.content, notes=list(leaf.content.notes))
    source = f"{contents.path}, {leaf.name}" if leaf.place else str(contents.path)
    notes = [*leaf.notes]
    if n_rows is not None:
        notes.append("took the rows of zeros or NaN at the end of a run for padding")
    return Found(unnamed=Block(np.atleast_2d(leaf.content)[:n_rows], source), notes=notes)

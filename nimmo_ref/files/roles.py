"""Giving each column of a run its role, by the user's hints, the file's names or the evidence."""

from dataclasses import dataclass, replace

import numpy as np

import metrics
from nimmo_ref.core.scoring import Reference
from nimmo_ref.files import problem_match as evidence
from nimmo_ref.files.column_evidence import detect_layout, proven_layouts, role_by_evidence
from nimmo_ref.files.columns import Layout, given_layout, parse_layout, sizes_of
from nimmo_ref.files.tables.groups import rows_by_code
from nimmo_ref.files.types import MEANING, Block, Found
from problems import Problem


@dataclass(frozen=True)
class Clues:
    """What is known about a file's columns, apart from its content.

    Attributes
    ----------
    columns
        The user's ``--columns``.
    named
        The role that the file's name suggests.
    is_certain
        Whether that name is one of jMetal's, which leave no doubt.
    usual
        The role to take if the width fits both, or None to decide by evidence.
    """

    columns: str | None = None
    named: str | None = None
    is_certain: bool = False
    usual: str | None = None


def with_roles(found: Found, reference: Reference, clues: Clues) -> list[Found]:
    """Return a run with ``X`` and ``F`` of the right widths; several, if a column numbers runs."""
    found = replace(found, notes=list(found.notes))
    if clues.columns and len(found.blocks) == 1 and not found.unnamed:
        [block], size = found.blocks, sizes_of(reference).get("x" if found.X else "f")
        if block.width != size and len(parse_layout(clues.columns)) > 1:
            found = replace(found, X=None, F=None, unnamed=block)  # its name said too little
    if found.X or found.F:
        runs = [_with_header_checked(found, reference)]
    else:
        assert found.unnamed is not None
        block = (
            found.unnamed if clues.columns else _upright(found, found.unnamed, reference.problem)
        )
        runs = _laid_out(found, block, _layout(found, block, reference, clues))
    for run in runs:
        _check_shapes(run, reference)
        _check_numbered_header(run, reference.problem)
    return runs


def _upright(found: Found, block: Block, problem: Problem | None) -> Block:
    """Transpose a matrix if evaluating shows that its columns, and not its rows, are the points."""
    if not problem or len(block.values) != problem.n_var + problem.n_obj or block.width < 2:
        return block
    if not proven_layouts(block.values.T, problem) or proven_layouts(block.values, problem):
        return block
    found.notes.append("took each column for a point")
    return Block(block.values.T, block.source)


def _layout(found: Found, block: Block, reference: Reference, clues: Clues) -> Layout:
    sizes, problem = sizes_of(reference), reference.problem
    if clues.columns:
        return given_layout(clues.columns, block, sizes)
    if found.header_fault and not (problem and len(proven_layouts(block.values, problem)) == 1):
        raise ValueError(found.header_fault)
    could_hold_both = len(sizes) == 2 and block.width == sum(sizes.values())
    if clues.named and clues.is_certain and not could_hold_both:
        return {clues.named: slice(None)}
    layout, note = detect_layout(block, reference, clues.named, clues.usual)
    found.notes += [note] if note else []
    return layout


def _laid_out(found: Found, block: Block, layout: Layout) -> list[Found]:
    def run_of(part: Block) -> Found:
        X, F = (part.columns(layout[role]) if role in layout else None for role in "xf")
        return replace(found, X=X, F=F, unnamed=None)

    if "r" not in layout:
        return [run_of(block)]
    numbers, codes = np.unique(block.values[:, layout["r"]].ravel(), return_inverse=True)
    runs = []
    for rows in rows_by_code(codes):
        step = f"run {numbers[codes[rows[0]]]:.17g}"
        label = ", ".join(filter(None, [found.label, step]))
        runs.append(replace(run_of(block.rows(rows)), label=label, place=(*found.place, step)))
    return runs


def _with_header_checked(found: Found, reference: Reference) -> Found:
    """Follow the names, unless evaluating the columns proves another reading."""
    X, F, problem, sizes = found.X, found.F, reference.problem, sizes_of(reference)
    if problem and not (X and F and evidence.gives_objectives(X.values, F.values, problem)):
        if reread := _proven_reading(found, problem, sizes):
            return reread
        could_be_objectives = X and X.width == problem.n_obj and found.header_may_be_default
        if X and could_be_objectives and not found.unnamed:
            role, why = ("f", "since the width fits") if X.width != problem.n_var else ("x", "")
            role, why = (role == "x" and role_by_evidence(X.values, reference)) or (role, why)
            if role == "f":
                note = f"took the columns X1, X2, ... for objectives, {why}"
                return replace(found, X=None, F=X, notes=[*found.notes, note])
    headings, missing = ", ".join(found.unnamed_headings), "f" if X else "x"
    if (
        not problem
        and not (X and F)
        and found.unnamed
        and found.unnamed.width == sizes.get(missing)
    ):
        note = f"took the columns {headings} for {MEANING[missing]}, since their number fits"
        X, F = X or found.unnamed, F or found.unnamed
        return replace(found, X=X, F=F, unnamed=None, notes=[*found.notes, note])
    found.notes += [f"ignored the columns {headings}"] if headings else []
    return replace(found, unnamed=None)


def _proven_reading(found: Found, problem: Problem, sizes: dict[str, int]) -> Found | None:
    blocks = found.blocks
    if len({len(block.values) for block in blocks}) > 1:
        return None
    if sum(block.width for block in blocks) < sum(sizes.values()):
        return None
    whole = Block(np.hstack([block.values for block in blocks]), blocks[0].source, blocks[0].lines)
    texts = proven_layouts(whole.values, problem)
    if len(texts) != 1:
        return None
    [run] = _laid_out(found, whole, given_layout(texts[0], whole, sizes))
    note = "told the variables from the objectives by evaluating them, since the names do not"
    return replace(run, paired=True, notes=[*found.notes, note])


def _check_shapes(found: Found, reference: Reference) -> None:
    problem = reference.problem
    for role, size in sizes_of(reference).items():
        block = found.X if role == "x" else found.F
        if block and block.width != size:
            whose = problem.name if problem else "the reference set"
            advice = evidence.other_size(problem, role, block.width) if problem else ""
            raise ValueError(
                f"{block.source} has {block.width} {MEANING[role]}, but {whose} has {size}{advice}"
            )
    if found.paired and found.X and found.F and len(found.X.values) != len(found.F.values):
        raise ValueError(
            f"{found.X.source} has {len(found.X.values)} points, but {found.F.source} has "
            f"{len(found.F.values)}"
        )


def _check_numbered_header(found: Found, problem: Problem | None) -> None:
    """The row 0, 1 is pandas' header if as a point it would be impossible or dominated."""
    if not found.header_may_be_point:
        return
    if problem:
        x, f = (np.arange(size, dtype=float)[None] for size in (problem.n_var, problem.n_obj))
        if found.X and (found.F or evidence.far_outside(x, problem).any()):
            if not evidence.gives_objectives(x, f, problem):
                return
        else:
            F = found.F.values if found.F else evidence.evaluate(found.blocks[0].values, problem)
            point = evidence.evaluate(x, problem) if found.X else f
            if not metrics.is_nondominated(np.vstack([point, F]))[0]:
                return
            if (
                found.F
                and problem.has_pareto_front
                and evidence.beats_front(f, problem.pareto_front())
            ):
                return
    raise ValueError(found.header_may_be_point)

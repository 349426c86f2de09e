"""Finding out from the numbers which unnamed columns are variables and which are objectives."""

from collections.abc import Callable

import numpy as np

import metrics
from nimmo_ref.core.arrays import Array
from nimmo_ref.core.scoring import Reference
from nimmo_ref.files import problem_match as evidence
from nimmo_ref.files.columns import Layout, given_layout, sizes_of
from nimmo_ref.files.types import MEANING, Block, NotARunError
from problems import Problem

ROWS_JUDGED = 2000
FEWEST_STEPS = 8
MOST_SPARE_COLUMNS = 60


def detect_layout(
    block: Block, reference: Reference, named: str | None, usual: str | None
) -> tuple[Layout, str]:
    """Return the layout of a block and, if there was a choice, a note on what decided it.

    Parameters
    ----------
    block
        Columns without telling headings.
    reference
        What is known of the problem.
    named
        The role that the file's name gives, if any.
    usual
        The role to take if the width fits both, or None to decide by evidence.
    """
    sizes = sizes_of(reference)
    roles = [role for role in "xf" if not sizes or sizes.get(role) == block.width]
    if roles and reference.problem and not (named or usual) and _counts_steps(block.values[:, 0]):
        raise NotARunError(
            f"{block.source} seems to be a log, since its first column counts; if it is a "
            "population, say what the columns hold with --columns"
        )
    if len(roles) == 1:
        return {roles[0]: slice(0, None)}, ""
    if roles:
        role, why = _one_role(block, reference, named, usual)
        other = "f" if role == "x" else "x"
        note = f"took the columns for {MEANING[role]}, {why}; --columns {other} says otherwise"
        return {role: slice(0, None)}, note
    if block.width - 1 in sizes.values() and _is_index(block.values[:, 0]):
        layout, note = detect_layout(block.columns(slice(1, None)), reference, named, usual)
        notes = ["took the first column for an index", note.replace("--columns ", "--columns _1")]
        return dict.fromkeys(layout, slice(1, None)), "; ".join(filter(None, notes))
    if reference.problem and block.width >= sum(sizes.values()):
        text, why = _both_roles(block, reference.problem)
        layout = given_layout(text, block, sizes)
        _refuse_run_numbers(block, layout, text)
        return layout, f"read the columns as {text}, since {why}"
    known = " and ".join(f"{size} {MEANING[role]}" for role, size in sizes.items())
    is_transposed = len(block.values) in (*sizes.values(), sum(sizes.values()))
    hint = "; each point must be a row" if is_transposed else ""
    raise ValueError(
        f"{block.source} has {block.width} unnamed columns, but there are {known}{hint}. "
        "Say what they hold with --columns, as in xf or _1,x2"
    )


def _is_index(column: Array) -> bool:
    return len(column) > 1 and column[0] in (0, 1) and bool((np.diff(column) == 1).all())


def _counts_steps(column: Array) -> bool:
    """Find generations or evaluations: whole numbers that rise evenly."""
    if len(column) < FEWEST_STEPS or column[0] < 0 or (column[:FEWEST_STEPS] % 1).any():
        return False
    return bool(column[1] > column[0] and (np.diff(column, 2) == 0).all())


def role_by_evidence(values: Array, reference: Reference) -> tuple[str, str] | None:
    """Return the role of a matrix that is as wide as both spaces, and the reason, if it shows."""
    if not (problem := reference.problem):
        return None
    values = evidence.sample(values, ROWS_JUDGED)
    could_be = _possible_roles(values, reference)
    if could_be == {"x"}:
        return "x", "since as objectives they would beat the Pareto front"
    if could_be == {"f"}:
        return "f", "since most points lie outside the bounds"
    if could_be and reference.F is not None and len(values) > 2:
        near = {
            "x": evidence.share_near(evidence.evaluate(values, problem), reference.F),
            "f": evidence.share_near(values, reference.F),
        }
        for role, other in ("xf", "fx"):
            if near[role] >= 0.9 and near[other] <= 0.34:
                return role, "since only so do the points lie on the Pareto front"
    return None


def _possible_roles(values: Array, reference: Reference) -> set[str]:
    if not (problem := reference.problem):
        return {"x", "f"}
    values = evidence.sample(values, ROWS_JUDGED)
    possible = {
        "x": evidence.far_outside(values, problem).any(axis=1).mean() < 0.5,
        "f": reference.F is None or not evidence.beats_front(values, reference.F),
    }
    return {role for role in possible if possible[role]}


def _one_role(
    block: Block, reference: Reference, named: str | None, usual: str | None
) -> tuple[str, str]:
    could_be = _possible_roles(block.values, reference)
    if named and named in could_be and usual in (None, named):
        return named, "as the file's name says"
    if usual:
        return usual, "as is usual here"
    if decided := role_by_evidence(block.values, reference):
        return decided
    if reference.problem and not could_be:
        evidence.check_bounds(block, None, reference.problem)
    raise ValueError(
        f"{block.source} is ambiguous: its {block.width} unnamed columns may be variables or "
        "objectives; settle it with --columns x or --columns f"
    )


def proven_layouts(values: Array, problem: Problem) -> list[str]:
    """Return each layout in which evaluating some columns gives some other columns."""
    D, M, width = problem.n_var, problem.n_obj, values.shape[1]
    if width - D - M > MOST_SPARE_COLUMNS:
        return []
    return [
        _spelt(sorted([(i, D, "x"), (j, M, "f")]), width)
        for i in range(width - D + 1)
        for j in (*range(i - M + 1), *range(i + D, width - M + 1))
        if evidence.gives_objectives(values[:, i : i + D], values[:, j : j + M], problem)
    ]


def _spelt(parts: list[tuple[int, int, str]], width: int) -> str:
    """Write parts, each with its start, count and letter, as ``--columns`` takes them."""
    text, end = "", 0
    for start, count, symbol in [*parts, (width, 0, "")]:
        text += (f"_{start - end}" if start > end else "") + symbol
        end = start + count
    return text


def _both_roles(block: Block, problem: Problem) -> tuple[str, str]:
    """Evaluating the variables again tells which columns they are."""
    values = evidence.sample(block.values, ROWS_JUDGED)
    spare = block.width - problem.n_var - problem.n_obj
    usual = [f"xf_{spare}", f"fx_{spare}"] if spare else ["xf", "fx"]
    if spare == 1 and _is_index(block.values[:, 0]):
        usual += ["_1xf", "_1fx"]
    proven = proven_layouts(values, problem)
    sizes = {"x": problem.n_var, "f": problem.n_obj}
    layouts = {text: given_layout(text, block, sizes) for text in proven or usual}
    parts = {text: (values[:, at["x"]], values[:, at["f"]]) for text, at in layouts.items()}
    # PlatEMO exports a column of zeros for a problem without constraints.
    is_plain = not values[:, block.width - spare :].any()
    tests: dict[str, Callable[[Array, Array], object]] = {
        "a known variant of the problem gives the objectives": (
            lambda X, F: evidence.variant_that_fits(X, F, problem)
        ),
        "most rows' objectives are those of their variables": (
            lambda X, F: (
                np.isclose(evidence.evaluate(X, problem), F, 1e-3, 1e-3).all(1).mean() > 0.5
            )
        ),
        "only so do the variables lie within the bounds": (
            lambda X, _: is_plain and not evidence.far_outside(X, problem).any()
        ),
    }
    if proven:
        tests = {
            "evaluating the variables gives the objectives": (
                lambda X, F: len(proven) == 1 or evidence.fits(X, F, problem, exactly=True)
            )
        }
    for why, holds in tests.items():
        if len(passing := [text for text in parts if holds(*parts[text])]) == 1:
            return passing[0], why
    raise ValueError(
        f"{block.source} is ambiguous: in {'more than one' if proven else 'no'} order of its "
        f"{block.width} unnamed columns are the objectives those of {problem.name}; "
        f"settle it with --columns {' or '.join(list(parts)[:4])}"
    )


def _refuse_run_numbers(block: Block, layout: Layout, text: str) -> None:
    """A skipped column of whole numbers in stretches may number runs, which must not be pooled.

    It does no harm if it is the rank: then no later stretch has a non-dominated point.
    """
    used = {k for at in layout.values() for k in range(at.start, at.stop)}
    for k in sorted(set(range(block.width)) - used):
        column = block.values[:, k]
        starts = np.flatnonzero(np.diff(column)) + 1
        is_numbering = 0 < len(starts) < len(column) / 2 and (column % 1 == 0).all()
        if not is_numbering or len(np.unique(column)) != len(starts) + 1:
            continue
        if metrics.is_nondominated(block.values[:, layout["f"]])[starts[0] :].any():
            parts = [(at.start, at.stop - at.start, role) for role, at in layout.items()]
            as_runs = _spelt(sorted([*parts, (k, 1, "r")]), block.width)
            raise ValueError(
                f"{block.source} is ambiguous: its column {k + 1} may number runs; give "
                f"--columns {as_runs} if it does, or --columns {text} to skip it"
            )

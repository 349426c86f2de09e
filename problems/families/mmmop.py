"""MMMOP1 to MMMOP6 (Liu, Yen and Gong, 2019), in the twenty forms of their paper.

The first M - 1 variables give the position on the front. The others, in two groups A and B, give
the distance g from it. Equivalent subsets arise where several values of a variable give the same
position (numbers 3 to 5), and where g has several zeros.
"""

import itertools
import math
from functools import partial
from typing import NamedTuple

import numpy as np

from problems.benchmark import CORRECTED, Benchmark, Output, Vector
from problems.geometry import onto_sphere
from problems.problem import Array, Labels


class Form(NamedTuple):
    """The parameters of one problem. They are also the constants of ``formula``."""

    number: int
    n_obj: int
    size_a: int  # the number of variables in group A
    size_b: int
    c: int = 0  # the number of optimal values of a variable in A, or in B for number 6
    d: int = 0  # decides the cells into which a position variable is cut
    additive: bool = False  # number 6 as its paper prints it: g is added, not multiplied


FORMS = {
    "MMMOP1A": Form(1, 2, 1, 1),
    "MMMOP1B": Form(1, 3, 1, 4),
    "MMMOP2A": Form(2, 2, 1, 1),
    "MMMOP2B": Form(2, 3, 1, 4),
    "MMMOP3A": Form(3, 2, 0, 1, d=3),
    "MMMOP3B": Form(3, 3, 0, 5, d=2),
    "MMMOP3C": Form(3, 2, 1, 4, c=3, d=3),
    "MMMOP3D": Form(3, 3, 1, 4, c=2, d=2),
    "MMMOP4A": Form(4, 2, 0, 1, d=4),
    "MMMOP4B": Form(4, 3, 0, 5, d=3),
    "MMMOP4C": Form(4, 2, 1, 4, c=2, d=4),
    "MMMOP4D": Form(4, 3, 1, 4, c=2, d=3),
    "MMMOP5A": Form(5, 2, 0, 1, d=3),
    "MMMOP5B": Form(5, 3, 0, 5, d=1),
    "MMMOP5C": Form(5, 2, 1, 4, c=2, d=2),
    "MMMOP5D": Form(5, 3, 1, 4, c=2, d=1),
    "MMMOP6A": Form(6, 2, 0, 1, c=2),
    "MMMOP6B": Form(6, 3, 0, 2, c=2),
    "MMMOP6C": Form(6, 2, 2, 1, c=2),
    "MMMOP6D": Form(6, 3, 2, 1, c=2),
}
ADDITIVE = "-additive"

DIVISIONS = {2: 999, 3: 56}  # of the lattice on the front, by the number of objectives
# The positions that the official sets take for the corners of a spherical front.
OFFICIAL_CORNERS = {(0, 1): (0.0,), (0, 0, 1): (0.0, 1.0), (0, 1, 0): (1.0, 0.0)}
HIMMELBLAU_ROOTS = (
    (3.0, 2.0),
    (-2.805118087, 3.131312518),
    (-3.779310253, -3.283185991),
    (3.584428340, -1.848126527),
)
MISCOPIED_ROOT = {(-2.805118087, 3.131312518): (3.0, 3.131312518)}
INSIDE = 1e-12  # corrected sets keep this far from a border at which the function jumps


def formula(x: Vector, constants: Vector, f: Output) -> None:
    """The constants are the fields of ``Form``."""
    number, size_a, c, d = int(constants[0]), int(constants[2]), constants[4], int(constants[5])
    n_obj = len(f)
    first_b = n_obj - 1 + size_a
    for i in range(n_obj - 1):
        f[n_obj - 1 - i] = position(number, d, x[i])
    if number == 6:
        g = distance_of_six(x, n_obj - 1, first_b, c)
    else:
        g = 0.0
        for j in range(n_obj - 1, first_b):
            g += term_of_a(number, c, x[j])
        for j in range(first_b, len(x)):
            g += term_of_b(number, x[j])

    if number == 1:
        onto_simplex(f, 1 + g)
    elif constants[6]:
        onto_sphere(f, 1.0)
        for i in range(n_obj):
            f[i] += g
    else:
        onto_sphere(f, 1 + g)


def position(number: int, d: int, value: float) -> float:
    """Return the position on the front, from 0 to 1, that one variable gives."""
    if number == 2:
        return math.pow(value, 100.0)
    if number == 3:
        return d * value - math.floor(d * value)
    if number == 4 or number == 5:
        # A border belongs to the cell on its left.
        last = count_cells(number, d) - 1
        rest, cell = value * total_width(number, d), 0
        while cell < last and rest > cell_width(number, d, cell):
            rest -= cell_width(number, d, cell)
            cell += 1
        return rest / (d if number == 4 else cell_width(number, d, cell))
    return value


def count_cells(number: int, d: int) -> int:
    """Return into how many cells a position variable is cut. Each runs along the front anew."""
    if number == 3 or number == 4:
        return d
    return d + 1 if number == 5 else 1


def cell_width(number: int, d: int, cell: int) -> int:
    """Return the relative width of a cell: d, d - 1, ..., 1 in number 4, and 2^d, ..., 1 in 5."""
    if number == 4:
        return d - cell
    return 1 << (d - cell) if number == 5 else 1


def total_width(number: int, d: int) -> int:
    total = 0
    for cell in range(count_cells(number, d)):
        total += cell_width(number, d, cell)
    return total


def term_of_a(number: int, c: float, value: float) -> float:
    """Return what a variable of group A adds to g. It has several zeros."""
    if number == 1:
        sine = math.sin(5 * math.pi * value)
        square = sine * sine
        return 100 * (1 - square * square * square)
    if number == 2:
        return 1 - math.sin(10 * math.log(9.75 * value + 0.25))
    wave = 1 + math.cos(2 * math.pi * c * value)
    return wave if number == 3 else 100 * wave


def term_of_b(number: int, value: float) -> float:
    """Return what a variable of group B adds to g. Its only zero is at 0.5."""
    gap = value - 0.5
    if number == 2 or number == 3:
        return gap * gap
    return 100 * (1 + gap * gap - math.cos(20 * math.pi * gap))


def distance_of_six(x: Vector, first_a: int, first_b: int, c: float) -> float:
    """Return g of number 6: Himmelblau's function on A, and on B the gaps to moving targets."""
    g = 0.0
    for j in range(first_a, first_b, 2):
        a, b = 12 * (x[j] - 0.5), 12 * (x[j + 1] - 0.5)
        first, second = a * a + b - 11, a + b * b - 7
        g += first * first + second * second
    for j in range(first_b, len(x)):
        z = 2 * (c * x[j] - math.floor(c * x[j])) - 1
        gap = z - target(x, first_a, j - first_b, len(x) - first_b)
        g += gap * gap
    return g


def target(x: Vector, n_positions: int, j: int, size_b: int) -> float:
    """Return the optimal value, from -1 to 1, of variable j of group B in number 6."""
    product = 1.0
    for i in range(n_positions):
        product *= math.sin(2 * math.pi * x[i] + j * math.pi / size_b)
    return product


def onto_simplex(f: Output, total: float) -> None:
    """As ``onto_sphere``, for the plane on which the objectives add up to ``total``."""
    for m in range(len(f) - 1, 0, -1):
        share = f[m]
        f[m] = total * (1 - share)
        total *= share
    f[0] = total


def mmmop(name: str, *, corrected: bool = False, additive: bool = False) -> Benchmark:
    """Return one of the problems in ``FORMS``."""
    form = FORMS[name]._replace(additive=additive)
    n_var = form.n_obj - 1 + form.size_a + form.size_b
    choices_of_b = form.c**form.size_b if form.number == 6 else 1
    n_cells = count_cells(form.number, form.d) ** (form.n_obj - 1)
    return Benchmark(
        name + CORRECTED * corrected + ADDITIVE * additive,
        formula,
        form,
        [0] * n_var,
        [1] * n_var,
        form.n_obj,
        solutions=lambda: _preimages(form, corrected)[:2],
        n_subsets=n_cells * len(_optimal_a(form, corrected)) * choices_of_b,
        front=partial(_front, form),
        front_rows=lambda: (_front(form), _preimages(form, corrected)[2]),
    )


def _front(form: Form) -> Array:
    """Return a lattice on the simplex. For all but number 1 it is scaled onto the unit sphere."""
    n = DIVISIONS[form.n_obj]
    heads = itertools.product(range(n + 1), repeat=form.n_obj - 1)
    lattice = np.array([(*head, n - sum(head)) for head in heads if sum(head) <= n])
    length = n if form.number == 1 else np.sqrt(np.square(lattice).sum(axis=1, keepdims=True))
    return np.asarray(lattice / length)


def _positions(form: Form, f: list[float], corrected: bool) -> tuple[float, ...]:
    """Return the positions that give the front point f."""
    if form.number == 1:
        both = f[0] + f[1]
        return (f[0],) if form.n_obj == 2 else (1 - f[2], f[0] / both if both else 1.0)
    if not corrected and max(f) == 1 and (corner := tuple(map(round, f))) in OFFICIAL_CORNERS:
        return OFFICIAL_CORNERS[corner]
    around = math.atan2(f[1], f[0]) / (math.pi / 2)
    return (around,) if form.n_obj == 2 else (math.asin(f[2]) / (math.pi / 2), around)


def _values_at(form: Form, y: float, corrected: bool) -> list[tuple[int, float]]:
    """Return each cell in which a variable can give the position y, with its value there."""
    number, d = form.number, form.d
    if count_cells(number, d) == 1:
        return [(0, math.pow(y, 0.01) if number == 2 else y)]
    if corrected:
        y = min(max(y, INSIDE), 1 - INSIDE)
    values, left = [], 0
    for cell in range(count_cells(number, d)):
        width = cell_width(number, d, cell)
        if (rest := y * (d if number == 4 else width)) <= width:
            values.append((cell, (left + rest) / total_width(number, d)))
        left += width
    return values


def _optimal_a(form: Form, corrected: bool) -> list[tuple[float, ...]]:
    """Return every optimal setting of group A."""
    if form.number == 6:
        roots = [root if corrected else MISCOPIED_ROOT.get(root, root) for root in HIMMELBLAU_ROOTS]
        pairs = itertools.product(roots, repeat=form.size_a // 2)
        return [tuple(value / 12 + 0.5 for root in choice for value in root) for choice in pairs]
    if form.number == 1:
        values = [0.1, 0.3, 0.5, 0.7, 0.9]
    elif form.number == 2:
        peaks = [math.exp((math.pi / 2 + 2 * math.pi * k) / 10) for k in range(-2, 4)]
        values = [(peak - 0.25) / 9.75 for peak in peaks]
    else:
        values = [(2 * k + 1) / (2 * form.c) for k in range(form.c)]
    return list(itertools.product(values, repeat=form.size_a))


def _optimal_b(form: Form, head: tuple[float, ...], corrected: bool) -> list[tuple[float, ...]]:
    """Return every optimal setting of group B, given the position variables."""
    if form.number != 6:
        return [(0.5,) * form.size_b]
    shares = [(target(head, len(head), j, form.size_b) + 1) / 2 for j in range(form.size_b)]
    if corrected:
        shares = [min(share, 1 - INSIDE) for share in shares]
    choices = [[(share + k) / form.c for k in range(form.c)] for share in shares]
    return list(itertools.product(*choices))


def _preimages(form: Form, corrected: bool) -> tuple[Array, Labels, Labels]:
    """Return all preimages of the front points, with the subset and the front row of each."""
    X, labels, front_rows = [], [], []
    subsets: dict[object, int] = {}
    settings_of_a = _optimal_a(form, corrected)
    for row, f in enumerate(_front(form).tolist()):
        choices = [_values_at(form, y, corrected) for y in _positions(form, f, corrected)]
        for choice in itertools.product(*choices):
            cells, head = zip(*choice, strict=True)
            settings_of_b = enumerate(_optimal_b(form, head, corrected))
            for a, (k, b) in itertools.product(settings_of_a, settings_of_b):
                X.append(head + a + b)
                labels.append(subsets.setdefault((cells, a, k), len(subsets)))
                front_rows.append(row)
    return np.array(X), np.array(labels, dtype=np.intp), np.array(front_rows, dtype=np.intp)


PROBLEMS = {name: partial(mmmop, name) for name in FORMS}
OTHER_FORMS = {
    **{n + CORRECTED: partial(mmmop, n, corrected=True) for n in FORMS if FORMS[n].number > 1},
    **{n + ADDITIVE: partial(mmmop, n, additive=True) for n in FORMS if FORMS[n].number == 6},
}

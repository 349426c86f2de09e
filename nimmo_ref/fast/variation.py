"""The compiled ``nimmo_ref.variation``, on arrays and in place. All algorithms share it."""

import numpy as np
from numpy.random import Generator

from nimmo_ref.core.arrays import Array
from nimmo_ref.fast.compiler import kernel
from nimmo_ref.variation import ETA, SAME, clip, mutated, sbx_lower, sbx_upper, spread

for _function in (clip, mutated, sbx_lower, sbx_upper, spread):
    kernel(_function)


def uniform_points(n: int, xl: Array, xu: Array, rng: Generator) -> Array:
    return np.clip(xl + rng.random((n, len(xl))) * (xu - xl), xl, xu)


@kernel
def draw(n: int, rng: Generator) -> int:
    """Return one of 0 .. n - 1."""
    return int(rng.random() * n)


@kernel
def draw_two(n: int, rng: Generator) -> tuple[int, int]:
    """Return two different ones of 0 .. n - 1."""
    a, b = draw(n, rng), draw(n - 1, rng)
    return a, b + (b >= a)


@kernel
def make_child(x_a: Array, x_b: Array, xl: Array, xu: Array, rng: Generator, child: Array) -> None:
    """Write SBX's first child, mutated. The second child's values are never computed."""
    for j in range(len(child)):
        child[j] = x_a[j]
        if rng.random() < 0.5 and abs(x_a[j] - x_b[j]) > SAME:
            a, b, r = min(x_a[j], x_b[j]), max(x_a[j], x_b[j]), rng.random()
            if rng.random() < 0.5:
                child[j] = sbx_lower(a, b, xl[j], r, ETA)
            else:
                child[j] = sbx_upper(a, b, xu[j], r, ETA)
    mutate(child, xl, xu, rng)


@kernel
def sbx(
    x_a: Array, x_b: Array, xl: Array, xu: Array, rng: Generator, first: Array, second: Array
) -> None:
    """Write both children."""
    for j in range(len(first)):
        first[j], second[j] = x_a[j], x_b[j]
        if rng.random() < 0.5 and abs(x_a[j] - x_b[j]) > SAME:
            a, b, r = min(x_a[j], x_b[j]), max(x_a[j], x_b[j]), rng.random()
            lower, upper = sbx_lower(a, b, xl[j], r, ETA), sbx_upper(a, b, xu[j], r, ETA)
            first[j], second[j] = (lower, upper) if rng.random() < 0.5 else (upper, lower)


@kernel
def mutate(x: Array, xl: Array, xu: Array, rng: Generator) -> None:
    for j in range(len(x)):
        if rng.random() < 1 / len(x) and xu[j] > xl[j]:
            x[j] = mutated(x[j], xl[j], xu[j], rng.random(), ETA)


@kernel
def copy_into(target: Array, source: Array) -> None:
    """``target[:] = source``, which would take numba seconds to compile."""
    for j in range(len(source)):
        target[j] = source[j]

"""Checks of the input. Without them, the libraries that we call would score a NaN as perfect."""

import math

import numpy as np
from numpy.typing import ArrayLike, NDArray

Array = NDArray[np.float64]


def as_numbers(values: ArrayLike, name: str) -> Array:
    """Return an array of floats, of any shape. ``name`` is used in the error message."""
    try:
        array = np.asarray(values)
        if array.dtype.kind not in "cSU":
            return array.astype(np.float64, copy=False)
    except (TypeError, ValueError) as error:
        raise ValueError(f"{name} must be real numbers in rows of equal length: {error}") from None
    raise ValueError(f"{name} must be real numbers, not {array.dtype.name}")


def as_points(values: ArrayLike, name: str) -> Array:
    """Return a finite array of shape (n, width), both at least 1."""
    points = as_numbers(values, name)
    if points.size == 0:
        raise ValueError(f"{name} is empty: its shape is {points.shape}")
    if points.ndim != 2:
        raise ValueError(f"{name} must be 2-D, a point in each row, not of shape {points.shape}")
    if not np.isfinite(points).all():
        row = int(np.isfinite(points).all(axis=1).argmin())
        raise ValueError(f"{name} is NaN or infinite in row {row}: {points[row].tolist()}")
    return points


def as_pair(values: ArrayLike, reference: ArrayLike, name: str) -> tuple[Array, Array]:
    """Return a scored set and a reference set of the same width."""
    points, targets = as_points(values, name), as_points(reference, "the reference set")
    if points.shape[1] != targets.shape[1]:
        raise ValueError(
            f"the widths differ: {name} has {points.shape[1]} columns, "
            f"the reference set {targets.shape[1]}"
        )
    return points, targets


def as_vector(values: ArrayLike, width: int, name: str) -> Array:
    """Return a vector of ``width`` finite numbers."""
    vector = as_numbers(values, name)
    if vector.shape != (width,) or not np.isfinite(vector).all():
        raise ValueError(f"{name} must be {width} finite numbers, not {vector.tolist()}")
    return vector


def as_bounds(xl: ArrayLike, xu: ArrayLike, width: int) -> tuple[Array, Array]:
    """Return the lower and the upper bounds of ``width`` variables."""
    lower, upper = as_vector(xl, width, "xl"), as_vector(xu, width, "xu")
    if (lower > upper).any():
        raise ValueError(f"the bounds of variable {int((lower > upper).argmax())} are reversed")
    return lower, upper


def ratio(numerator: float, denominator: float) -> float:
    """Divide, with infinity as the result if the denominator is 0."""
    return numerator / denominator if denominator != 0 else math.inf

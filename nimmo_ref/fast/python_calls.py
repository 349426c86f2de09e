"""Calling a Python function for one point at a time, with little cost around the call."""

import math
import struct
from collections.abc import Callable
from typing import Any

import numpy as np

from nimmo_ref.core.arrays import Array
from problems import Problem
from problems.problem import LARGEST


def point_evaluator(problem: Problem, x: Array, f: Array) -> Callable[[], None]:
    """Return a function that does ``f[:] = problem.evaluate_point(x)``, only faster.

    NumPy needs longer to convert and check a short answer than many functions need to compute it.
    So the usual answer, the right number of moderate floats, is written into f directly. Any other
    answer goes through the problem's own checks.
    """

    def evaluate_plainly() -> None:
        f[:] = problem.evaluate_point(x)

    if type(problem) is not Problem or problem.vectorized:
        return evaluate_plainly
    function, copy_of_x, hypot, floats = problem.function, x.copy, math.hypot, (np.float64, float)
    n_obj, write, target = len(f), struct.Struct(f"{len(f)}d").pack_into, f.data

    def evaluate() -> None:
        values: Any
        answer = values = function(copy_of_x())
        if type(answer) is np.ndarray:
            values = answer.tolist()
        if type(values) is tuple or type(values) is list:
            for value in values:
                if type(value) not in floats:
                    break
            else:
                if len(values) == n_obj and hypot(*values) <= LARGEST:
                    write(target, 0, *values)
                    return
        f[:] = problem.checked_answer(x, answer)

    return evaluate

"""Compiling a problem's function on its own, and calling it from a compiled algorithm.

An algorithm calls the function through its address. So each algorithm is compiled once for all
problems, and a run compiles only the formula that it uses.
"""

import math
from collections.abc import Callable
from functools import cache, lru_cache
from typing import Any, NamedTuple

import numpy as np
from llvmlite import ir
from numba import carray, types
from numba.core.errors import NumbaError
from numba.extending import intrinsic, is_jitted

from nimmo_ref.core.arrays import Array
from nimmo_ref.fast.compiler import c_function, kernel
from nimmo_ref.fast.dependencies import reachable_functions
from problems import Problem
from problems.benchmark import Benchmark
from problems.problem import LARGEST

IN_PYTHON = 0  # the address of a function that is not compiled

# The machine code takes x, the constants and f, each as a pointer and a length.
_SIGNATURE = types.void(*[types.CPointer(types.float64), types.intp] * 3)


class Formula(NamedTuple):
    """A problem's function, as a compiled loop sees it."""

    address: int
    constants: Array
    mu: int  # the loop yields at each multiple of this, for the callback
    steps_per_yield: int  # and at each multiple of this, so that Python sees Ctrl-C


def machine_code_of(problem: Problem) -> Any:
    """Return the problem's compiled function, or None if only Python can evaluate it."""
    if type(problem) is Benchmark:
        return _compile_formula(problem.formula)
    if type(problem) is Problem and is_jitted(problem.function) and not problem.vectorized:
        return _compile_users_function(problem.function)
    return None


@cache
def _compile_formula(formula: Callable[..., None]) -> Any:
    for function in reachable_functions(formula):
        kernel(function)

    def entry(x: Any, n_var: int, constants: Any, n_constants: int, f: Any, n_obj: int) -> None:
        formula(carray(x, n_var), carray(constants, n_constants), carray(f, n_obj))

    # Machine code is linked by name, so each formula's entry needs a name of its own.
    entry.__qualname__ = f"entry_of.{formula.__module__}.{formula.__qualname__}"
    return c_function(entry, _SIGNATURE, cached=True)


@lru_cache(maxsize=64)
def _compile_users_function(function: Any) -> Any:
    """Wrap a function that the user has compiled with numba. A failure leaves NaN in f."""

    def entry(x: Any, n_var: int, constants: Any, n_constants: int, f: Any, n_obj: int) -> None:
        f[0] = math.nan
        try:
            answer = function(carray(x, n_var).copy())
        except Exception:
            return
        if len(answer) == n_obj:
            for i in range(n_obj):
                f[i] = answer[i]

    try:
        return c_function(entry, _SIGNATURE, cached=False)
    except (NumbaError, NotImplementedError):
        return None  # its answer is not a sequence of one real type, so Python must check it


@intrinsic  # type: ignore[untyped-decorator]
def _call(_: Any, address: Any, x: Any, constants: Any, f: Any) -> Any:
    """Call the machine code at an address with three contiguous vectors."""

    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> None:
        values = []
        for kind, argument in zip(signature.args[1:], arguments[1:], strict=True):
            array = context.make_array(kind)(context, builder, argument)
            values += [array.data, array.nitems]
        function_type = ir.FunctionType(ir.VoidType(), [value.type for value in values])
        builder.call(builder.inttoptr(arguments[0], function_type.as_pointer()), values)

    is_contiguous = all(kind.layout == "C" for kind in (x, constants, f))
    return (types.void(address, x, constants, f), emit) if is_contiguous else None


@kernel
def evaluate_compiled(formula: Formula, x: Array, f: Array) -> bool:
    """Write the objectives of x into f. If Python must do that, write NaN and return False."""
    is_valid = formula.address != IN_PYTHON
    if is_valid:
        _call(formula.address, x, formula.constants, f)
        for i in range(len(f)):
            is_valid &= abs(f[i]) <= LARGEST
    if not is_valid:
        f[0] = np.nan
    return is_valid

"""The decorators that hand functions to the compiler, numba."""

from collections.abc import Callable
from typing import Any, NoReturn, TypeVar, cast

import numba
from numba.core import ccallback, sigutils

from nimmo_ref.fast.cache import DiskCache
from nimmo_ref.fast.linking import UnitCompiler, register_kernel

Function = TypeVar("Function", bound=Callable[..., Any])


def compiled(function: Function) -> Function:
    """Compile a function that Python calls, at its first call, and keep its code on disk."""
    if is_switched_off():
        return cast(Function, refuse_without_compiler)
    dispatcher = numba.njit(
        function,
        error_model="numpy",
        nogil=True,
        no_cfunc_wrapper=True,
        pipeline_class=UnitCompiler,
    )
    dispatcher._cache = DiskCache(function)
    return cast(Function, dispatcher)


def kernel(function: Function) -> Function:
    """Let compiled code call a function, with the same arithmetic as in Python.

    A kernel must create no array. In return, it is spared the counting of references.
    """
    return _as_kernel(function, ())


def reordering_kernel(function: Function) -> Function:
    """Like ``kernel``, but sums, minima and maxima may be taken in any order, to vectorise."""
    return _as_kernel(function, ("reassoc", "contract", "nnan", "nsz"))


def _as_kernel(function: Function, freedoms: tuple[str, ...]) -> Function:
    if not hasattr(function, "compiler_options"):
        vars(function)["compiler_options"] = freedoms  # the cache's key includes them
        register_kernel(function, freedoms)
    return function


def c_function(function: Callable[..., Any], signature: Any, *, cached: bool) -> Any:
    """Compile a function now. Its machine code is at the ``address`` of the returned object."""
    if is_switched_off():
        refuse_without_compiler()
    parsed = sigutils.normalize_signature(signature)
    result: Any = ccallback.CFunc(
        function, parsed, locals={}, options={"error_model": "numpy"}, pipeline_class=UnitCompiler
    )
    if cached:
        result._cache = DiskCache(function)
    result.compile()
    return result


def is_switched_off() -> bool:
    """Say whether the user has switched the compiler off."""
    return bool(numba.config.DISABLE_JIT)


def refuse_without_compiler(*_: object) -> NoReturn:
    raise ValueError(
        "this needs compiled code, but the environment variable NUMBA_DISABLE_JIT switches the "
        "compiler off. Unset it. Only NIMMO, its variants and IBEA run without the compiler"
    )

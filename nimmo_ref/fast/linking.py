"""Compiling a function and all its kernels as one unit.

numba would optimise each kernel and turn it into machine code, and then do both again for every
function that calls it. Here a kernel is only translated to LLVM's intermediate code. The function
that Python calls is then optimised once, with all its kernels inside. That halves the time of
compiling, and lets LLVM drop the arguments that a kernel does not use.
"""

import gc
import inspect
from collections.abc import Callable
from functools import cache
from typing import Any

from llvmlite import binding
from numba import config, types
from numba.core import codegen, compiler, cpu_options, registry
from numba.core.typing import templates
from numba.extending import lower_builtin


class _KernelLibrary(codegen.JITCodeLibrary):  # type: ignore[misc]
    """Intermediate code that is linked into its callers, and never run by itself."""

    def _optimize_functions(self, module: Any) -> None:
        module.data_layout = self._codegen._data_layout

    def _optimize_final_module(self) -> None:
        """The caller's library does this."""

    def _finalize_final_module(self) -> None:
        self._finalized = True


class _UnitLibrary(codegen.JITCodeLibrary):  # type: ignore[misc]
    """A function that Python calls, with all its kernels."""

    def _optimize_final_module(self) -> None:
        for function in self._final_module.functions:
            if function.linkage == binding.Linkage.linkonce_odr and "NRT_" not in function.name:
                # LLVM may now change its arguments, so no other code must find it by its name.
                function.linkage, function.name = "private", f"{function.name}.in.{self.name}"
        tuning = binding.create_pipeline_tuning_options(speed_level=2)
        # With Intel's SVML, a vectorised loop gets other last bits from exp, pow, sin and cos.
        tuning.loop_vectorization, tuning.slp_vectorization = not config.USING_SVML, False
        # Our loops over variables and objectives are short, so unrolling only slows them down.
        tuning.loop_unrolling = tuning.loop_interleaving = False
        builder = binding.create_pass_builder(self._codegen._tm, tuning)
        passes = builder.getModulePassManager()
        passes.add_refprune_pass()  # numba's removal of needless reference counting
        passes.run(self._final_module, builder)


class UnitCompiler(compiler.Compiler):  # type: ignore[misc]
    """numba's usual compiler, writing into a ``_UnitLibrary``."""

    def compile_extra(self, function: Callable[..., Any]) -> Any:
        self.state.library = _UnitLibrary(self.state.targetctx.codegen(), function.__qualname__)
        self.state.library.enable_object_caching()
        # The compiler makes millions of objects, and searching them for garbage is slow.
        collects = gc.isenabled()
        gc.disable()
        try:
            return super().compile_extra(function)
        finally:
            if collects:
                gc.enable()


def register_kernel(function: Callable[..., Any], freedoms: tuple[str, ...]) -> None:
    """Teach numba to call a function. ``freedoms`` are LLVM's fast-math flags for it."""

    @cache
    def translated(argument_types: tuple[Any, ...]) -> Any:
        flags, target = compiler.Flags(), registry.cpu_target
        flags.no_compile = flags.no_cpython_wrapper = flags.no_cfunc_wrapper = True
        flags.nrt, flags.error_model = False, "numpy"
        flags.fastmath = cpu_options.FastMathOptions(set(freedoms))
        library = _KernelLibrary(target.target_context.codegen(), function.__qualname__)
        contexts = target.typing_context, target.target_context
        return compiler.compile_extra(*contexts, function, argument_types, None, flags, {}, library)

    class Typing(templates.AbstractTemplate):  # type: ignore[misc]
        key = function

        def generic(self, positional: tuple[Any, ...], by_name: dict[str, Any]) -> Any:
            parameters = inspect.signature(function)
            bound = parameters.bind(*positional, **by_name)
            bound.apply_defaults()
            kinds = (
                types.unliteral(value)
                if isinstance(value, types.Type)
                else self.context.resolve_value_type(value)
                for value in bound.arguments.values()
            )
            return translated(tuple(kinds)).signature.replace(pysig=parameters)

    def call(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        result = translated(signature.args)
        context.add_linking_libs([result.library])
        value = context.call_internal(builder, result.fndesc, result.signature, arguments)
        if context.enable_nrt:  # a kernel counts no references, but its caller does
            context.nrt.incref(builder, signature.return_type, value)
        return value

    templates.infer_global(function, types.Function(Typing))
    lower_builtin(function, types.VarArg(types.Any))(call)

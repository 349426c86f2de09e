"""Arithmetic on several numbers at once, for the loops that must stay in vector registers.

"Lanes" are 8 double-precision or 16 single-precision numbers side by side. The compiler itself
vectorises only an innermost loop, and keeps its results in memory. Loops over pairs of members
need the opposite: the members across the lanes, and the objectives innermost. These functions
work only in compiled code. Each rounds as the same operation on one number does, and a plain
number as the second operand stands for a copy of itself in every lane.
"""

from collections.abc import Callable
from typing import Any

from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic, models, register_model

WIDTH = 8  # of doubles
SINGLE_WIDTH = 16


def padded(n: int, width: int = WIDTH) -> int:
    """Return the length of a row that holds n values in whole lanes."""
    return -(-n // width) * width


class _Lanes(types.Type):  # type: ignore[misc]
    def __init__(self, dtype: Any) -> None:
        self.dtype = dtype
        self.width = SINGLE_WIDTH if dtype == types.float32 else WIDTH
        super().__init__(f"lanes({dtype})")


class _Model(models.PrimitiveModel):  # type: ignore[misc]
    def __init__(self, manager: Any, kind: _Lanes) -> None:
        element = manager.lookup(kind.dtype).get_value_type()
        super().__init__(manager, kind, ir.VectorType(element, kind.width))


register_model(_Lanes)(_Model)


def _address(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    """Return a pointer to lanes, from the leading arguments: a C-ordered array and an index."""
    kind, index_kind = signature.args[:2]
    given = cgutils.unpack_tuple(builder, arguments[1]) if kind.ndim > 1 else [arguments[1]]
    kinds = index_kind if kind.ndim > 1 else [index_kind]
    index = [context.cast(builder, *pair, types.intp) for pair in zip(given, kinds, strict=True)]
    array = context.make_array(kind)(context, builder, arguments[0])
    first = cgutils.get_item_pointer(context, builder, kind, array, index)
    return builder.bitcast(first, context.get_value_type(_Lanes(kind.dtype)).as_pointer())


def _as_lanes(context: Any, builder: Any, value: Any, kind: Any, wanted: _Lanes) -> Any:
    if isinstance(kind, _Lanes):
        return value
    empty = ir.Constant(context.get_value_type(wanted), ir.Undefined)
    number = context.cast(builder, value, kind, wanted.dtype)
    first = builder.insert_element(empty, number, ir.IntType(32)(0))
    return builder.shuffle_vector(first, empty, ir.VectorType(ir.IntType(32), wanted.width)(None))


def _load(_: Any, array: Any, index: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return builder.load(_address(context, builder, signature, arguments), align=1)

    return (_Lanes(array.dtype)(array, index), emit) if array.layout == "C" else None


def _load_one(_: Any, array: Any, index: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        pointer = context.get_value_type(array.dtype).as_pointer()
        address = builder.bitcast(_address(context, builder, signature, arguments), pointer)
        return _as_lanes(context, builder, builder.load(address), array.dtype, _Lanes(array.dtype))

    return (_Lanes(array.dtype)(array, index), emit) if array.layout == "C" else None


def _store(_: Any, array: Any, index: Any, values: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> None:
        builder.store(arguments[2], _address(context, builder, signature, arguments), align=1)

    return (types.void(array, index, values), emit) if array.layout == "C" else None


def _gather(_: Any, array: Any, rows: Any, start: Any, column: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        table, listed = (
            context.make_array(kind)(context, builder, value)
            for kind, value in zip((array, rows), arguments, strict=False)
        )
        values = ir.Constant(context.get_value_type(signature.return_type), ir.Undefined)
        for lane in range(signature.return_type.width):
            place = builder.add(arguments[2], cgutils.intp_t(lane))
            row = builder.load(cgutils.get_item_pointer(context, builder, rows, listed, [place]))
            pointer = cgutils.get_item_pointer(context, builder, array, table, [row, arguments[3]])
            values = builder.insert_element(values, builder.load(pointer), ir.IntType(32)(lane))
        return values

    return _Lanes(array.dtype)(array, rows, types.intp, types.intp), emit


def _filled(_: Any, number: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return _as_lanes(context, builder, arguments[0], number, signature.return_type)

    return _Lanes(number)(number), emit


def _lowest_bit(_: Any, bits: Any) -> Any:
    return types.intp(bits), lambda _, builder, __, args: builder.cttz(args[0], cgutils.false_bit)


def _count_bits(_: Any, bits: Any) -> Any:
    return types.intp(bits), lambda _, builder, __, args: builder.ctpop(args[0])


def _binary(operation: Callable[[Any, Any, Any], Any], result: Any = None) -> Any:
    def typed(_: Any, a: Any, b: Any) -> Any:
        def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
            return operation(builder, arguments[0], _as_lanes(context, builder, arguments[1], b, a))

        return (result or a)(a, b), emit

    return intrinsic(typed)


def _across(operation: Callable[[Any, Any, Any], Any]) -> Any:
    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        values, width = arguments[0], signature.args[0].width
        indices, half = ir.VectorType(ir.IntType(32), width), width
        while half := half // 2:
            partners = builder.shuffle_vector(
                values, values, indices([k ^ half for k in range(width)])
            )
            values = operation(builder, values, partners)
        return builder.extract_element(values, ir.IntType(32)(0))

    return intrinsic(lambda _, values: (values.dtype(values), emit))


def _larger(builder: Any, a: Any, b: Any) -> Any:
    return builder.select(builder.fcmp_ordered(">", a, b), a, b)


def _smaller(builder: Any, a: Any, b: Any) -> Any:
    return builder.select(builder.fcmp_ordered("<", a, b), a, b)


def _smaller_positive(builder: Any, a: Any, b: Any) -> Any:
    """Positive singles are ordered as their bits are, and integer units are otherwise idle."""
    a_bits, b_bits = (
        builder.bitcast(x, ir.VectorType(ir.IntType(32), SINGLE_WIDTH)) for x in (a, b)
    )
    smaller = builder.select(builder.icmp_signed("<", a_bits, b_bits), a_bits, b_bits)
    return builder.bitcast(smaller, a.type)


def _bits_at_most(builder: Any, a: Any, b: Any) -> Any:
    bits = builder.bitcast(builder.fcmp_ordered("<=", a, b), ir.IntType(a.type.count))
    return builder.zext(bits, cgutils.intp_t)


load = intrinsic(_load)  # load(array, index): the values from there on
load_one = intrinsic(_load_one)  # load_one(array, index): the value there, in every lane
gather = intrinsic(_gather)  # gather(array, rows, start, column): array[rows[start:], column]
store = intrinsic(_store)  # store(array, index, lanes)
filled = intrinsic(_filled)  # filled(number)
add = _binary(lambda builder, a, b: builder.fadd(a, b))
subtract = _binary(lambda builder, a, b: builder.fsub(a, b))
multiply = _binary(lambda builder, a, b: builder.fmul(a, b))
divide = _binary(lambda builder, a, b: builder.fdiv(a, b))
larger, largest = _binary(_larger), _across(_larger)
smaller, smallest = _binary(_smaller), _across(_smaller)
total = _across(lambda builder, a, b: builder.fadd(a, b))  # in an order of its own
smaller_positive = _binary(_smaller_positive)
bits_at_most = _binary(_bits_at_most, types.intp)  # bit k is set if lane k of a <= that of b
lowest_bit = intrinsic(_lowest_bit)
count_bits = intrinsic(_count_bits)

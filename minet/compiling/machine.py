"""Machine operations for compiled code, typed with plain ints for the reader and for mypy.

numba turns a mix of signed and unsigned 64-bit numbers into a float, so every such sum needs a conversion.
"""

from collections.abc import Callable
from functools import partial
from typing import Any, cast

import numpy as np
from llvmlite import ir
from numba import types
from numba.extending import intrinsic
from numpy.typing import NDArray

from minet.compiling.interpreted import IS_INTERPRETED, wrapped

# Unsigned, because numba guards a signed index against being negative, which slows every load.
Indices = NDArray[np.uint32]


def _conversion(kind: Any) -> Callable[[int], int]:
    return cast(Callable[[int], int], partial(wrapped, kind=kind) if IS_INTERPRETED else kind)


as_index = _conversion(np.uint32)
signed = _conversion(np.int64)
unsigned = _conversion(np.uint64)


def _operation(definition: Callable[..., Any], in_python: Callable[..., Any]) -> Any:
    return in_python if IS_INTERPRETED else intrinsic(definition)


def _prefetch(typing_context: Any, array: Any, index: Any) -> tuple[Any, Any]:
    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        data = context.make_array(array)(context, builder, arguments[0]).data
        address = builder.bitcast(builder.gep(data, [arguments[1]]), ir.IntType(8).as_pointer())
        hints = [ir.IntType(32)(hint) for hint in (0, 3, 1)]  # for reading, into every cache, data
        kind = ir.FunctionType(ir.VoidType(), [address.type, *(hint.type for hint in hints)])
        builder.call(
            builder.module.declare_intrinsic("llvm.prefetch", [address.type], kind), [address, *hints]
        )
        return context.get_dummy_value()

    return types.void(array, types.int64), generate


# Starts loading array[index] without waiting for it. It reads nothing, so any index is safe.
prefetch: Callable[[Any, int], None] = _operation(_prefetch, lambda array, index: None)


def _lowest_bit(typing_context: Any, word: Any) -> tuple[Any, Any]:
    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return builder.cttz(arguments[0], ir.IntType(1)(1))

    return types.int64(types.uint64), generate


def _highest_bit(typing_context: Any, word: Any) -> tuple[Any, Any]:
    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return builder.sub(ir.IntType(64)(63), builder.ctlz(arguments[0], ir.IntType(1)(1)))

    return types.int64(types.uint64), generate


# The position of a bit that is set, in an unsigned word that is not 0.
lowest_bit: Callable[[int], int] = _operation(
    _lowest_bit, lambda word: int(word ^ (word - 1)).bit_length() - 1
)
highest_bit: Callable[[int], int] = _operation(_highest_bit, lambda word: int(word).bit_length() - 1)


def _carve(typing_context: Any, space: Any, word: Any, count: Any, kind: Any) -> tuple[Any, Any]:
    carved = types.Array(kind.dtype, 1, "C")

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        whole, part = (
            context.make_array(space)(context, builder, arguments[0]),
            context.make_array(carved)(context, builder),
        )
        data = builder.bitcast(builder.gep(whole.data, [arguments[1]]), part.data.type)
        step = context.get_constant(types.intp, context.get_abi_sizeof(context.get_data_type(kind.dtype)))
        context.populate_array(
            part, data=data, shape=[arguments[2]], strides=[step], itemsize=step, meminfo=None
        )
        return part._getvalue()

    return carved(space, types.int64, types.int64, kind), generate


# space[word:].view(kind)[:count], which it compiles many times faster. It checks no size.
carve: Callable[[Any, int, int, Any], Any] = _operation(
    _carve, lambda space, word, count, kind: np.ndarray(count, kind, space[word:]).view(type(space))
)

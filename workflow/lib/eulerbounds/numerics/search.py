"""Interpolation in sorted rows, by a search that compares eight values at once.

Eight pivots cut a row into nine parts, and one more comparison finds the cell within the part.
Nothing branches on the data.
"""

from functools import partial
from typing import Any, NamedTuple

import numpy as np
from llvmlite import ir
from numba import types
from numba.extending import intrinsic
from numpy import float32, uint8, uint16, uint32, uint64

from eulerbounds.numerics.jit import helper, kernel

LANES = 8
CHUNK = 512  # points whose work space stays in the fastest cache
Space = tuple[np.ndarray, np.ndarray]  # of uint8, and three rows of uint64
_BITS = uint64(16)


class SortedRows(NamedTuple):
    """Piecewise-linear functions that take the same `values`, each at its own `nodes`."""

    nodes: np.ndarray  # flat: a row of len(values) after another
    values: np.ndarray
    pivots: np.ndarray  # (rows, LANES)
    stride: int  # the distance between pivots


def sorted_rows(nodes: np.ndarray, values: np.ndarray) -> SortedRows:
    """`nodes` is float32, and its rows need at least ten points."""
    inner = len(values) - 2  # the end nodes bound no cell: beyond them we extrapolate
    stride = inner // (LANES + 1) + 1
    pivots = nodes[:, np.minimum(stride * np.arange(1, LANES + 1), inner)]
    return SortedRows(nodes.ravel(), values.astype(float32), np.ascontiguousarray(pivots), stride)


@kernel
def interpolate_rows(table: SortedRows, row: np.ndarray, x: np.ndarray) -> np.ndarray:
    out, space = np.empty_like(x), (np.empty(CHUNK, uint8), np.empty((3, CHUNK), uint64))
    for first in range(0, len(x), CHUNK):
        part = slice(first, first + CHUNK)
        interpolate(table, row[part], x[part], space, out[part])
    return out


@helper
def interpolate(
    table: SortedRows, row: np.ndarray, x: np.ndarray, space: Space, out: np.ndarray
) -> None:
    """out[i] is function row[i] at x[i], for at most CHUNK points.

    Loops that read a row cannot use vector instructions, so they do little else. Each is short,
    and the processor overlaps the waits of many households.
    """
    nodes, values, points = table.nodes, table.values, len(table.values)
    width = LANES * max((table.stride + LANES - 2) // LANES, 1)
    stride, latest = uint32(table.stride), uint32(points - 2 - width)
    passed, wide = space
    # A place holds a node's number among all rows, then 16 bits for its number in its own.
    place, ends, levels = wide[0], wide[1], wide[2]
    for i in range(len(x)):
        passed[i] = _at_most(table.pivots, row[i] * LANES, x[i])
    for i in range(len(x)):
        cell = uint64(min(uint32(_count_ones(passed[i]) * stride), latest))
        place[i] = (uint64(row[i]) * uint64(uint32(points)) + cell) << _BITS | cell
    for _ in range(width // LANES - 1):  # never, for rows of up to 82 points
        for i in range(len(x)):
            count = _count_ones(_at_most(nodes, (place[i] >> _BITS) + uint64(1), x[i]))
            place[i] += uint64(count) << _BITS | uint64(count)
    for i in range(len(x)):
        node, cell = place[i] >> _BITS, uint64(uint16(place[i]))
        count = _count_ones(_at_most(nodes, node + uint64(1), x[i]))
        ends[i], levels[i] = _pair(nodes, node + count), _pair(values, cell + count)
    for i in range(len(x)):
        (left, right), (low, high) = _split(ends[i]), _split(levels[i])
        out[i] = low + (high - low) * (x[i] - left) / (right - left)


@helper
def _split(pair: uint64) -> tuple[float32, float32]:
    """numba runs only on little-endian processors."""
    return uint32(pair).view(float32), uint32(pair >> uint64(32)).view(float32)


def _load(context: Any, builder: Any, signature: Any, arguments: Any, kind: Any) -> Any:
    """What starts at arguments[0].flat[arguments[1]], as a `kind`."""
    array = context.make_array(signature.args[0])(context, builder, arguments[0])
    address = builder.bitcast(builder.gep(array.data, [arguments[1]]), kind.as_pointer())
    return builder.load(address, align=4)


def _at_most_in_llvm(_context: Any, values: Any, start: Any, x: Any) -> Any:
    """A bit for each of the eight float32 `values.flat[start:start + 8]` that is at most `x`.

    numba has no vector type, so this is written in LLVM's, which suits every processor.
    """

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        vector = ir.VectorType(ir.FloatType(), LANES)
        repeated = ir.Constant(vector, ir.Undefined)
        for lane in range(LANES):
            repeated = builder.insert_element(repeated, arguments[2], ir.IntType(32)(lane))
        eight = _load(context, builder, signature, arguments, vector)
        return builder.bitcast(builder.fcmp_ordered("<=", eight, repeated), ir.IntType(LANES))

    return types.uint8(values, types.int64, types.float32), generate


def _pair_in_llvm(_context: Any, values: Any, start: Any) -> Any:
    """The bits of the two float32 `values[start:start + 2]`, in one read."""
    return types.uint64(values, types.int64), partial(_load, kind=ir.IntType(64))


def _count_ones_in_llvm(_context: Any, bits: Any) -> Any:
    return types.uint32(types.uint32), lambda _, builder, __, values: builder.ctpop(values[0])


_at_most: Any = intrinsic(_at_most_in_llvm)
_pair: Any = intrinsic(_pair_in_llvm)
_count_ones: Any = intrinsic(_count_ones_in_llvm)

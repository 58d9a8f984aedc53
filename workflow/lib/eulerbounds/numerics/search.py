"""Interpolation in sorted rows, by a search that compares eight values at once.

Eight pivots cut a row into nine parts, and one more comparison finds the cell within the part.
Nothing branches on the data.
"""

from typing import Any, NamedTuple

import numpy as np
from llvmlite import ir
from numba import types
from numba.extending import intrinsic
from numpy import float32, uint32, uint64

from eulerbounds.numerics.jit import helper, kernel

LANES = 8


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
    out = np.empty_like(x)
    interpolate(table, row, x, np.empty_like(row), out)
    return out


@helper
def interpolate(
    table: SortedRows, row: np.ndarray, x: np.ndarray, cell: np.ndarray, out: np.ndarray
) -> None:
    """out[i] is function row[i] at x[i]. `cell` is work space.

    Each step has its own loop, so that the processor overlaps the waits of many households.
    """
    nodes, values, points = table.nodes, table.values, len(table.values)
    width = LANES * max((table.stride + LANES - 2) // LANES, 1)
    stride, latest = uint32(table.stride), uint32(points - 2 - width)
    for i in range(len(x)):
        cell[i] = _count_at_most(table.pivots, row[i] * LANES, x[i])
    for i in range(len(x)):
        cell[i] = min(uint32(cell[i] * stride), latest)
    for _ in range(width // LANES):  # once, for rows of up to 82 points
        for i in range(len(x)):
            cell[i] += _count_at_most(nodes, row[i] * points + cell[i] + 1, x[i])
    for i in range(len(x)):
        node, value = uint64(row[i] * points + cell[i]), uint64(cell[i])
        left, right = nodes[node], nodes[node + uint64(1)]
        low, high = values[value], values[value + uint64(1)]
        out[i] = low + (high - low) * (x[i] - left) / (right - left)


def _count_in_llvm(_context: Any, values: Any, start: Any, x: Any) -> Any:
    """How many of the eight float32 `values.flat[start:start + 8]` are at most `x`.

    numba has no vector type, so this is written in LLVM's, which suits every processor.
    """

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        array = context.make_array(signature.args[0])(context, builder, arguments[0])
        vector = ir.VectorType(ir.FloatType(), LANES)
        address = builder.bitcast(builder.gep(array.data, [arguments[1]]), vector.as_pointer())
        repeated = ir.Constant(vector, ir.Undefined)
        for lane in range(LANES):
            repeated = builder.insert_element(repeated, arguments[2], ir.IntType(32)(lane))
        at_most = builder.fcmp_ordered("<=", builder.load(address, align=4), repeated)
        return builder.ctpop(builder.zext(builder.bitcast(at_most, ir.IntType(8)), ir.IntType(64)))

    return types.int64(values, types.int64, types.float32), generate


_count_at_most: Any = intrinsic(_count_in_llvm)

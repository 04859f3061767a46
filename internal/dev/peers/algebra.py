"""Times the max-plus routines of tropical-gemm, SciPy and lap on one thread.

Usage: python3 algebra.py product|star|determinant N

Standard input holds the N x N operands as float64, with no infinite entry. Each
line of the output has a routine's least processor time in seconds, the sum of the
numbers in its result, and its name. A routine whose package is missing is left out.
"""

import sys
import time
from collections.abc import Callable, Iterator
from functools import partial
from importlib import import_module
from typing import Any

# The peers are optional, so none of them is imported by name.
np = import_module("numpy")

Array = Any
Routines = Iterator[tuple[str, Callable[[], Array]]]
GEMM = {"float64": "_f64", "float32": "", "int64": "_i64", "int32": "_i32"}


def gemm(a: Array, b: Array) -> Array:
    multiply = getattr(import_module("tropical_gemm"), "maxplus_matmul_2d" + GEMM[a.dtype.name])
    return multiply(np.ascontiguousarray(a), np.ascontiguousarray(b))


def exact_kinds(a: Array) -> list[str]:
    """Lists the types in which a sum of two entries is as good as in float64."""
    if (a != np.round(a)).any():
        return ["float64"]
    limits = {"float64": 2**52, "float32": 2**23, "int64": 2**52, "int32": 2**30}
    return [kind for kind in GEMM if np.abs(a).max() < limits[kind]]


def product(operands: Array) -> Routines:
    for kind in exact_kinds(operands):
        a, b = operands.astype(kind)
        yield f"tropical-gemm, {kind}", partial(gemm, a, b)


def closure(a: Array) -> Array:
    """Returns the star of a matrix that has one, from those of two blocks of half its order."""
    n = len(a)
    if n <= 32:
        a = a.copy()
        np.fill_diagonal(a, 0)
        for k in range(n):
            np.maximum(a, np.add.outer(a[:, k], a[k]), out=a)
        return a
    h = n // 2
    first = closure(a[:h, :h])
    out, back = gemm(first, a[:h, h:]), gemm(a[h:, :h], first)
    second = closure(np.maximum(a[h:, h:], gemm(back, a[:h, h:])))
    out = gemm(out, second)
    return np.block([[np.maximum(first, gemm(out, back)), out], [gemm(second, back), second]])


def star(operands: Array) -> Routines:
    for kind in exact_kinds(operands):
        yield f"blocks on tropical-gemm, {kind}", partial(closure, operands[0].astype(kind))
    cost = -operands[0]
    yield "SciPy", lambda: -import_module("scipy.sparse.csgraph").floyd_warshall(cost)


def determinant(operands: Array) -> Routines:
    cost, rows = -operands[0], np.arange(len(operands[0]))
    yield "lap", lambda: -cost[rows, import_module("lap").lapjv(cost, return_cost=False)[0]]
    yield "SciPy", lambda: -cost[import_module("scipy.optimize").linear_sum_assignment(cost)]


def main() -> None:
    routines = {"product": product, "star": star, "determinant": determinant}[sys.argv[1]]
    n = int(sys.argv[2])
    operands = np.frombuffer(sys.stdin.buffer.read(), "<f8").reshape(-1, n, n)
    for name, run in routines(operands):
        try:
            total = run().sum(dtype=np.float64)
        except ModuleNotFoundError:
            continue
        times: list[float] = []
        while len(times) < 5 and sum(times) < 0.5:
            start = time.process_time()
            run()
            times.append(time.process_time() - start)
        print(min(times), total, name)


if __name__ == "__main__":
    main()

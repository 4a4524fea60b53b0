"""What the steps of the dispatch compile to on x86, and how quick that could be."""

import re
from typing import Any

import numba

from benchmarks.measure import best_seconds
from heatfront.operation.rules.records import FULL

_ARITHMETIC = re.compile(r"v?(min|max|add|sub|mul|fn?m)\w*[sp]d$")
# In doubles, for an AMD Zen 3 or Zen 4 core. Some others can do more.
_SUMS_A_CYCLE, _LOADS_A_CYCLE, _STORES_A_CYCLE = 16, 8, 4


def report(on_blocks: Any, on_one_plant: Any, measured_ns: float) -> str:
    """The count is taken from the rule compiled for one plant, where no loop is unrolled."""
    called = on_blocks.dispatch_hour.py_func.__code__.co_names
    steps = [name for name in called if hasattr(getattr(on_blocks, name, None), "py_func")]
    scalar, vector = [], []
    for name in steps:
        step = getattr(on_one_plant, name)
        scalar += _instructions(step, step.signatures[0])
        signature = (numba.from_dtype(FULL.block), *step.signatures[0][1:])
        vector += _instructions(getattr(on_blocks, name), signature)
    sums = sum(bool(_ARITHMETIC.match(name)) for name, _ in scalar)
    if not sums:
        return "Instructions are counted on x86 only."
    in_memory = [operands for name, operands in scalar if name.endswith("sd") and "(" in operands]
    stores = sum(operands.endswith(")") for operands in in_memory)
    loads = len(in_memory) - stores
    widths = [_width(*line) for line in vector if _ARITHMETIC.match(line[0])]
    ghz = _clock_ghz()
    least_ns = max(sums / _SUMS_A_CYCLE, loads / _LOADS_A_CYCLE, stores / _STORES_A_CYCLE) / ghz
    return (
        f"{widths.count(max(widths))} of the {len(widths)} arithmetic instructions of the "
        f"{len(steps)} steps work on vectors of {max(widths)}.\n"
        f"A plant-hour is {sums} such operations, {loads} loads and {stores} stores. At "
        f"{ghz:.1f} GHz they allow {least_ns:.2f} ns; it takes {measured_ns / least_ns:.1f} "
        "times that."
    )


def _instructions(step: Any, signature: Any) -> list[tuple[str, str]]:
    step.compile(signature)
    # What follows the first function is its wrapper for Python.
    body = step.inspect_asm(signature).partition(".Lfunc_end")[0]
    return re.findall(r"\n\t([a-z]\w+)\t(.*)", body)


def _width(name: str, operands: str) -> int:
    return 1 if name.endswith("sd") else 8 if "zmm" in operands else 4 if "ymm" in operands else 2


@numba.njit
def _chain(value: int, links: int) -> int:
    """Three instructions of one cycle each, and each waits for the last."""
    for _ in range(links):
        value = (value ^ (value >> 7)) + links
    return value


def _clock_ghz() -> float:
    links = 10**7
    return 3 * links / best_seconds(lambda: _chain(1, links), 10) / 1e9

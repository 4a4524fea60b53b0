"""The sizes whose cost, loss or wear is no straight line, and the boxes that confine them."""

from typing import NamedTuple

import numpy as np

from heatfront.base.arrays import Floats
from heatfront.search.exact.ladders import Ladder
from heatfront.search.exact.lower import Box
from heatfront.search.pathway.frame import Frame, Row


class Curve(NamedTuple):
    """Of a build, or of a unit's whole size at a milestone. Its size is a mix of its rungs."""

    ladder: Ladder
    size: int
    """The column of its size."""
    one: float
    shares: slice
    """The columns of its rungs."""
    milestone: int | None
    """Whose bounds it is in. None for a build."""

    def rows(self) -> list[Row]:
        columns = range(self.shares.start, self.shares.stop)
        sizing = dict(zip(columns, (self.ladder.rungs / self.one).tolist(), strict=True))
        return [(dict.fromkeys(columns, 1.0), 1.0, 1.0), (sizing | {self.size: -1.0}, 0.0, 0.0)]

    def cut(self, columns: Floats) -> tuple[Floats, int, int] | None:
        """If the rungs that it mixes are no neighbours: what must be added to their shares to make
        them so, the highest rung of a lower half, and the lowest of an upper one."""
        rungs, size, shares = self.ladder.rungs, columns[self.size] * self.one, columns[self.shares]
        used, change = np.flatnonzero(shares > 1e-9), -shares
        if self.ladder.skips_first_step and size < rungs[1] * (1 - 1e-9):
            change[1] += 1
            return change, 0, 1
        if used[-1] - used[0] < 2:
            return None
        upper = min(max(int(rungs.searchsorted(size)), used[0] + 1), used[-1])
        share = (size - rungs[upper - 1]) / (rungs[upper] - rungs[upper - 1])
        change[upper - 1 : upper + 1] += (1 - share, share)
        rung = min(max(upper - int(share < 0.5), used[0] + 1), used[-1] - 1)
        return change, rung, rung


class Ranges:
    """Sizes are sums of builds, so what confines one curve confines others."""

    def __init__(self, frame: Frame, curves: list[Curve]) -> None:
        self._frame, self._sizes = frame, np.array([curve.size for curve in curves], np.intp)
        self._rungs = np.full(
            (len(curves), max((len(c.ladder.rungs) for c in curves), default=0)), np.inf
        )
        for row, curve in zip(self._rungs, curves, strict=True):
            row[: len(curve.ladder.rungs)] = curve.ladder.rungs
        self._least = np.append(np.zeros(len(frame.builds)), frame.existing)
        self._most = np.append(frame.most, [space.most for space in frame.spaces])
        serves = frame.serving.sum(axis=1)
        self._only_first = np.maximum(serves[:, None] - serves[None, :], 0)
        """Milestones × milestones × builds: those that serve at the first alone."""
        self._unit_of = frame.serving.max(axis=0).T
        """Builds × units."""

    def narrowed(self, box: Box) -> Box:
        frame, count, curves = self._frame, len(self._frame.builds), np.arange(len(self._sizes))
        least, most = self._least.copy(), self._most.copy()
        least[self._sizes], most[self._sizes] = (self._rungs[curves, end] for end in box)
        low, high = (
            each[count:].reshape(frame.existing.shape) - frame.existing for each in (least, most)
        )
        fewest, largest = least[:count], most[:count]
        spare = np.where(frame.serving, (high - frame.serving @ fewest)[..., None], np.inf)
        np.minimum(largest, fewest + spare.min(axis=(0, 1), initial=np.inf), out=largest)
        low, high = (
            np.maximum(low, frame.serving @ fewest),
            np.minimum(high, frame.serving @ largest),
        )
        gained, lost = ((self._only_first * each) @ self._unit_of for each in (largest, fewest))
        # The most by which a unit's builds at one milestone can be ahead of those at another.
        ahead = gained - lost.swapaxes(0, 1)
        most[count:] = (frame.existing + (high[None] + ahead).min(axis=1)).ravel()
        least[count:] = (frame.existing + (low[:, None] - ahead).max(axis=0)).ravel()
        highest = (self._rungs < most[self._sizes, None] * (1 - 1e-9)).sum(axis=1)
        lowest = (self._rungs <= least[self._sizes, None] * (1 + 1e-9)).sum(axis=1) - 1
        return Box(np.clip(lowest, box.low, box.high), np.clip(highest, box.low, box.high))

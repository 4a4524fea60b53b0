"""A year of load and of prices, and lines of text that hold them."""

import numpy as np
import pandas as pd

TIMES = pd.date_range("2023", periods=8760, freq="h")
_HOURS = np.arange(8760)
_NOISE = np.random.default_rng(4).normal(size=(2, 8760))
_DAILY = np.sin(_HOURS * np.pi / 12)
MW = (5 + 3 * np.cos(_HOURS * 2 * np.pi / 8760) + 0.4 * _DAILY + 0.1 * _NOISE[0]).round(2)
PRICES = (80 + 25 * _DAILY + 8 * _NOISE[1]).round(2)


def lines(header, *columns, separator=";"):
    """A column that is one text stands in every row."""
    count = max(len(column) for column in columns if not isinstance(column, str))
    cells = [[c] * count if isinstance(c, str) else list(c) for c in columns]
    rows = [separator.join(map(str, row)) for row in zip(*cells, strict=True)]
    return [header, *rows] if header else rows


def switched(values, factor, start, stop=None):
    changed = values.copy()
    changed[start:stop] *= factor
    return changed.round(6)


def auctions(zone="CET/CEST"):
    """ENTSO-E's export for Germany: the main auction by the hour, and a second by the quarter."""
    moments = pd.date_range("2023", periods=35041, freq="15min", tz="Europe/Berlin")
    stamps = list(moments.strftime("%d/%m/%Y %H:%M:%S"))
    rows = [f'"MTU ({zone})","Area","Sequence","Day-ahead Price (EUR/MWh)","Intraday Price"']
    for quarter in range(35040):
        price = PRICES[quarter // 4]
        for number, length in [(1, 4), (2, 1)][quarter % 4 > 0 :]:
            rows.append(
                f'"{stamps[quarter]} - {stamps[quarter + length]}","BZN|DE-LU",'
                f'"Sequence Sequence {number}","{price + 10 * (number - 1):.2f}",""'
            )
    return rows

"""b/c over a few long stretches of the rows, which the notebook prints."""

from collections.abc import Sequence
from datetime import date
from itertools import pairwise

import numpy as np

from sirpaper_outbreak import _identities

MOST_STRETCHES = 8


def of(
    changes: _identities.Changes, times: Sequence[date | float]
) -> list[tuple[date | float, date | float, float]]:
    """Equally many rows each, from the first step that has rates to the last."""
    if not np.isfinite(changes.ratio()).any():
        return []
    first, last = np.flatnonzero(changes.has_rates)[[0, -1]]
    count = min(MOST_STRETCHES, last + 1 - first)
    rows = np.linspace(first, last + 1, count + 1).round().astype(int)
    ratios = changes.pooled(rows[:-1], rows[1:]).tolist()
    ends = pairwise(times[row] for row in rows)
    return [(start, end, ratio) for (start, end), ratio in zip(ends, ratios, strict=True)]

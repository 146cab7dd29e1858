"""Time rivals in turns, so that a busy moment on the machine hits them all."""

import time
from collections.abc import Callable
from typing import NamedTuple


class Row(NamedTuple):
    job: str
    ours: float
    rival: str = ""
    theirs: float = 0

    def __str__(self) -> str:
        ratio = self.theirs / self.ours
        shown = f"{ratio:.2g}" if ratio < 1 else f"{ratio:,.{int(ratio < 100)}f}"
        against = f"{self.rival} | {_seconds(self.theirs)} | {shown}×"
        return f"| {self.job} | {_seconds(self.ours)} | {against if self.rival else '| |'} |"


def best_times(*rivals: Callable[[], object], rounds: int) -> list[float]:
    """Each rival's shortest time. The first round also compiles and fills caches."""
    best = [float("inf")] * len(rivals)
    for _ in range(rounds):
        for index, rival in enumerate(rivals):
            turn_ends = time.perf_counter() + 0.02  # a quick call gets several tries
            while (start := time.perf_counter()) < turn_ends:
                rival()
                best[index] = min(best[index], time.perf_counter() - start)
    return best


def _seconds(value: float) -> str:
    return f"{value:.3g} s" if value >= 0.1 else f"{value * 1e3:.3g} ms"

"""Timing and reporting shared by the benchmarks."""

import time
from collections.abc import Callable


def best_seconds(work: Callable[[], object], repeats: int = 5) -> float:
    """The fastest run, which is the one least disturbed by the rest of the machine."""
    times = []
    for _ in range(repeats):
        start = time.perf_counter()
        work()
        times.append(time.perf_counter() - start)
    return min(times)


def report(what: str, ratio: float, *, at_most: float = float("inf"), at_least: float = 0) -> bool:
    met = at_least <= ratio <= at_most
    target = f"at least {at_least:,g}" if at_least else f"at most {at_most:,g}"
    print(f"{what}: {ratio:,.2f} (target {target}): {'met' if met else 'MISSED'}")
    return met

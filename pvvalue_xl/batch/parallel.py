"""Work shared between the computer's cores."""

import multiprocessing
import os
import signal
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ProcessPoolExecutor
from concurrent.futures.process import BrokenProcessPool
from typing import Self, TypeVar

from pvvalue_xl.errors import InputError

# Starting a process and laying out its workbook costs about as much as this many jobs.
FEW_JOBS = 16
MOST_PROCESSES = 61  # Windows' limit

Job = TypeVar("Job")
Done = TypeVar("Done")


class Workers:
    def __init__(self) -> None:
        self._pool: ProcessPoolExecutor | None = None

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        if self._pool:
            self._pool.shutdown(cancel_futures=True)

    def map(self, work: Callable[[Job], Done], jobs: Sequence[Job]) -> Iterator[Done]:
        """In order."""
        cores = min(os.cpu_count() or 1, MOST_PROCESSES)
        if len(jobs) <= FEW_JOBS or cores == 1:
            yield from map(work, jobs)
            return
        # Spawned everywhere, since forking a process that has threads can hang.
        context = multiprocessing.get_context("spawn")
        self._pool = self._pool or ProcessPoolExecutor(cores, context, _leave_ctrl_c_to_parent)
        try:
            yield from self._pool.map(work, jobs, chunksize=2)
        except BrokenProcessPool:
            raise InputError(
                "Part of the work stopped, perhaps because the computer ran out of memory. Run the "
                "command again."
            ) from None


def _leave_ctrl_c_to_parent() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)

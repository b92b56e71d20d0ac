"""Work shared between the computer's cores.

Workers only calculate, and the first process writes the user's files. So a worker that dies leaves
none of them half written, and that process knows which are finished.
"""

import gc
import multiprocessing
import os
import pickle
import signal
import tempfile
import threading
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Future, ProcessPoolExecutor
from concurrent.futures.process import BrokenProcessPool
from contextlib import ExitStack, contextmanager
from itertools import chain, islice
from pathlib import Path
from typing import Self, TypeVar, cast

from pvvalue_xl.errors import InputError

# Starting a process and laying out its workbook costs about as much as this many jobs.
FEW_JOBS = 16
MOST_PROCESSES = 61  # Windows' limit
_JOBS_AHEAD = 4  # for each process

Job = TypeVar("Job")
Done = TypeVar("Done")


class WorkerDied(InputError):
    """Nothing is wrong with the input, but the user is told in the same way."""


class Workers:
    def __init__(self) -> None:
        self._closing = ExitStack()
        self._pool: ProcessPoolExecutor | None = None
        self._folder = ""

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self._closing.close()

    def map(self, work: Callable[[Job], Done], jobs: Iterable[Job]) -> Iterator[Done]:
        """In order. Only a few jobs are taken ahead, so memory does not grow with their number."""
        cores, rest = min(os.cpu_count() or 1, MOST_PROCESSES), iter(jobs)
        first = list(islice(rest, FEW_JOBS + 1))
        if len(first) <= FEW_JOBS or cores == 1:
            yield from map(work, chain(first, rest))
            return
        pool = self._pool = self._pool or self._start(cores)
        waiting: deque[Future[str]] = deque()
        try:
            for job in chain(first, rest):
                name = _to_file((work, job), self._folder)
                with _ctrl_c_held_back():
                    waiting.append(pool.submit(_do_job, name, self._folder))
                if len(waiting) > _JOBS_AHEAD * cores:
                    yield cast("Done", _from_file(waiting.popleft().result()))
            yield from (cast("Done", _from_file(each.result())) for each in waiting)
        except BrokenProcessPool:
            raise WorkerDied(
                "Part of the work stopped, perhaps because the computer ran out of memory. Run the "
                "command again."
            ) from None

    def _start(self, cores: int) -> ProcessPoolExecutor:
        self._folder = self._closing.enter_context(tempfile.TemporaryDirectory())
        # Spawned everywhere, since forking a process that has threads can hang.
        pool = ProcessPoolExecutor(cores, multiprocessing.get_context("spawn"), _become_a_worker)
        self._closing.callback(pool.shutdown, cancel_futures=True)
        return pool


def _do_job(name: str, folder: str) -> str:
    work, job = cast("tuple[Callable[[object], object], object]", _from_file(name))
    return _to_file(work(job), folder)


def _to_file(message: object, folder: str) -> str:
    """Jobs and results go by file, since a pool can wait for ever on a long one in its pipe.

    That happens when a worker dies while it sends a result, and in early releases of Python 3.11
    when one dies while a job is being sent.
    """
    with tempfile.NamedTemporaryFile(dir=folder, delete=False) as file:
        pickle.dump(message, file)
    return file.name


def _from_file(name: str) -> object:
    message = pickle.loads(Path(name).read_bytes())
    Path(name).unlink()
    return message


@contextmanager
def _ctrl_c_held_back() -> Iterator[None]:
    """A worker that starts meanwhile inherits this, and so prints no traceback while it loads."""
    if not hasattr(signal, "pthread_sigmask"):  # Windows
        yield
        return
    before = signal.pthread_sigmask(signal.SIG_BLOCK, [signal.SIGINT])
    try:
        yield
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, before)


def _become_a_worker() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # the first process decides when to stop
    gc.set_threshold(50_000)  # a workbook's cells are many, and hold no cycles
    threading.Thread(target=_end_with_parent, daemon=True).start()


def _end_with_parent() -> None:
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(1)

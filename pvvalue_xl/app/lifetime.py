"""When the app ends by itself: a while after its last page closes, and never during work."""

import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager

TICK_S = 1.0
AFTER_LAST_PAGE_S = 300
# A browser may put a tab to sleep, and one that crashes never says that its pages have closed.
SILENT_PAGE_S = 4 * 3600


class Lifetime:
    """Time is counted in ticks, so that none passes while the computer sleeps."""

    def __init__(self) -> None:
        self.ended = threading.Event()
        self._now_s = self._last_used_s = 0.0
        self._pages: dict[str, float] = {}  # when each was last heard from
        self._requests: set[object] = set()

    def heard_from(self, page: str, *, is_open: bool) -> None:
        self._pages[page] = self._now_s if is_open else -SILENT_PAGE_S

    @contextmanager
    def working(self) -> Iterator[None]:
        self._requests.add(own := object())
        try:
            yield
        finally:
            self._requests.remove(own)
            self._last_used_s = self._now_s

    def tick(self, seconds: float, *, has_job: bool) -> None:
        self._now_s += seconds
        has_page = any(self._now_s - heard < SILENT_PAGE_S for heard in list(self._pages.values()))
        if has_job or has_page or self._requests:
            self._last_used_s = self._now_s
        if self._now_s - self._last_used_s >= AFTER_LAST_PAGE_S:
            self.ended.set()

    def wait(self, has_job: Callable[[], bool]) -> None:
        while not self.ended.wait(TICK_S):
            self.tick(TICK_S, has_job=has_job())

"""Share jobs among the processor's cores, with a progress bar if they take long."""

import sys
import threading
import time
from collections.abc import Callable, Sequence
from concurrent.futures import CancelledError, ThreadPoolExecutor
from typing import TypeVar

import numba

Job = TypeVar("Job")
Result = TypeVar("Result")

PATIENCE = 2.0  # seconds before the bar appears


class Workers:
    """The threads of one call. Kernels release Python's lock, so threads run truly in parallel."""

    def __init__(
        self, total: int, threads: int | None = None, progress: bool | None = None
    ) -> None:
        self.total, self.done = total, 0
        self.threads = threads or numba.config.NUMBA_NUM_THREADS  # type: ignore[attr-defined]
        self.shows_bar = _someone_is_watching() if progress is None else progress
        self._next_draw = time.monotonic() + (0.0 if progress else PATIENCE)
        self._has_drawn = self._is_cancelled = False
        self._lock = threading.Lock()

    def map(self, function: Callable[[Job], Result], jobs: Sequence[Job]) -> list[Result]:
        """Do every job. An error in one, or Ctrl-C, stops the others at their next chunk."""
        try:
            if self.threads == 1 or len(jobs) == 1:
                return [function(job) for job in jobs]
            with ThreadPoolExecutor(self.threads) as pool:
                try:
                    return list(pool.map(function, jobs))
                finally:
                    self._is_cancelled = True
        finally:
            if self._has_drawn:
                self._draw("\n")

    def advance(self, work: int) -> None:
        """Note that some of `total` is done."""
        if self._is_cancelled:
            raise CancelledError
        with self._lock:
            self.done += work
            if self.shows_bar and time.monotonic() >= self._next_draw:
                self._next_draw, self._has_drawn = time.monotonic() + 0.2, True
                self._draw("")

    def _draw(self, end: str) -> None:
        bar = "#" * (30 * self.done // self.total)
        print(f"\r[{bar:-<30}] {self.done / self.total:4.0%}", end=end, file=sys.stderr, flush=True)


def _someone_is_watching() -> bool:
    """True in a terminal or a live notebook; False in a script's log, a book build or a grader."""
    shell = sys.modules["IPython"].get_ipython() if "IPython" in sys.modules else None
    if hasattr(shell, "kernel"):
        return bool(getattr(shell.kernel, "_allow_stdin", False))  # type: ignore[union-attr]
    return sys.stderr is not None and sys.stderr.isatty()

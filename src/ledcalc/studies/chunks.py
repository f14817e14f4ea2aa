"""Running a large batch as cache-sized chunks, on threads, with the results in order."""

import os
from bisect import bisect_left
from collections import deque
from collections.abc import Callable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from functools import cache
from threading import Thread
from typing import TypeVar

import numpy as np

T = TypeVar("T")
Progress = Callable[[int, int], None]  # done, and the total

# Small enough that a chunk's arrays stay in cache, and large enough that threads do not spend
# their time handing over the interpreter lock: at half this size a second thread gains nothing.
# Monte Carlo seeds each chunk by its place, so changing this changes the draws for a seed.
SIZE = 65_536
MAX_THREADS = 4  # beyond this they mostly wait for the interpreter lock, and only add memory


def default_threads() -> int:
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    return min(cores or 1, MAX_THREADS)


def run(
    work: Callable[[int, int], T],
    count: int,
    threads: int | None = None,
    progress: Progress | None = None,
    size: int = SIZE,
) -> Iterator[T]:
    """Yield `work(start, stop)` for each chunk, in order.

    Only a few are under way, so memory is constant.
    """
    _keep_freed_memory()
    threads = threads or default_threads()
    starts, done = iter(range(0, count, size)), 0
    pool = ThreadPoolExecutor(threads)
    pending: deque[Future[T]] = deque()
    try:
        while done < count:
            while len(pending) <= threads and (start := next(starts, None)) is not None:
                pending.append(
                    pool.submit(_without_numpy_warnings, work, start, min(start + size, count))
                )
            yield pending.popleft().result()
            done = min(done + size, count)
            if progress:
                progress(done, count)
    finally:
        pool.shutdown(cancel_futures=True)


def run_all(work: Callable[[int, int], None], count: int, size: int = SIZE) -> None:
    """Run `work(start, stop)` on every chunk, for work that stores its own results.

    Of several errors, the first chunk's is raised. No thread waits for another here, so this is
    faster than `run` when the chunks are quick.
    """
    starts = iter(range(0, count, size))
    errors: dict[int, BaseException] = {}

    def take_chunks() -> None:
        start = 0
        try:
            while not errors and (start := next(starts, count)) < count:
                _without_numpy_warnings(work, start, min(start + size, count))
        except BaseException as error:  # Ctrl-C must stop the other threads too
            errors[start] = error

    helpers = [Thread(target=take_chunks) for _ in range(default_threads() - 1) if count > size]
    _keep_freed_memory()
    for helper in helpers:
        helper.start()
    take_chunks()
    for helper in helpers:
        helper.join()
    if errors:
        raise errors[min(errors)]


def _without_numpy_warnings(work: Callable[[int, int], T], start: int, stop: int) -> T:
    # Where a regime does not apply, its formulas may overflow; nothing reads those values.
    with np.errstate(all="ignore"):
        return work(start, stop)


@cache
def _keep_freed_memory() -> None:
    """Make glibc keep each chunk's memory, which it does once it has seen a large block freed."""
    np.empty(30_000_000, np.uint8)


def first_where(holds: Callable[[int], bool], count: int) -> int:
    """The index of the first faulty item, where `holds(n)` says if the first n include one."""
    return bisect_left(range(1, count + 1), True, key=holds)

"""Running a large batch as cache-sized chunks, on threads, with the results in order."""

import os
from bisect import bisect_left
from collections import deque
from collections.abc import Callable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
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
    """`work(start, stop)` for each chunk. Only a few are under way, so memory is constant."""

    def guarded(start: int) -> T:
        # Where a regime does not apply, its formulas may overflow; nothing reads those values.
        with np.errstate(all="ignore"):
            return work(start, min(start + size, count))

    if count <= size:  # starting a thread would take longer than a few points do
        yield guarded(0)
        if progress:
            progress(count, count)
        return
    # glibc returns freed memory to the system, and faults it in again for the next chunk, until
    # it has seen one large block freed.
    np.empty(30_000_000, np.uint8)
    threads = threads or default_threads()
    starts, done = iter(range(0, count, size)), 0
    pool = ThreadPoolExecutor(threads)
    pending: deque[Future[T]] = deque()
    try:
        while done < count:
            while len(pending) <= threads and (start := next(starts, None)) is not None:
                pending.append(pool.submit(guarded, start))
            yield pending.popleft().result()
            done = min(done + size, count)
            if progress:
                progress(done, count)
    finally:
        pool.shutdown(cancel_futures=True)


def run_all(work: Callable[[int, int], None], count: int, size: int = SIZE) -> None:
    """For work that stores its own results."""
    for _ in run(work, count, size=size):
        pass


def first_where(holds: Callable[[int], bool], count: int) -> int:
    """The index of the first faulty item, where `holds(n)` says if the first n include one."""
    return bisect_left(range(1, count + 1), True, key=holds)

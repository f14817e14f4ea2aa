"""A progress bar on a terminal's standard error, for work that takes over a second."""

import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager

_DELAY_S = 1.0
_REFRESH_S = 0.1


@contextmanager
def progress(label: str, shown: bool = True) -> Iterator[Callable[[int, int], None]]:
    """Yield a function to call with the work done and its total. Until then, the bar pulses."""
    count: dict[str, int] = {}
    finished = threading.Event()

    def draw() -> None:
        if finished.wait(_DELAY_S):
            return
        from rich.console import Console
        from rich.progress import Progress

        with Progress(
            console=Console(stderr=True),
            transient=True,
            auto_refresh=False,
            redirect_stdout=False,
            redirect_stderr=False,
        ) as bar:
            task = bar.add_task(label, total=None)
            while not finished.wait(_REFRESH_S):
                bar.update(
                    task, completed=count.get("done"), total=count.get("total"), refresh=True
                )

    thread = threading.Thread(target=draw)
    if shown and sys.stderr and sys.stderr.isatty():
        thread.start()
    try:
        yield lambda done, total: count.update(done=done, total=total)
    finally:
        finished.set()
        if thread.is_alive():
            thread.join()

"""Hand work to an executor a little at a time. The default executor is a pool of processes."""

import contextlib
import itertools
import multiprocessing
import os
import signal
import threading
from collections import deque
from collections.abc import Callable, Generator, Iterable, Iterator
from concurrent.futures import Executor, Future, ProcessPoolExecutor
from functools import partial
from multiprocessing.connection import Connection, wait
from pathlib import Path
from typing import Any, TypeVar

from rainbow_tui.engine.errors import RainbowError
from rainbow_tui.engine.frozen import frozen
from rainbow_tui.options.option import OptionValues
from rainbow_tui.parallel.cluster import cluster_executor
from rainbow_tui.parallel.remote_tasks import readable_sizes, run_with_files

T = TypeVar("T")
R = TypeVar("R")

MAX_WORKERS = 1024
_TASKS_PER_WORKER = 3
# Windows cannot wait for more processes than this.
_MAX_WORKERS_ON_WINDOWS = 61


def count_usable_cores() -> int:
    """Count the cores that this process may run on, which on a cluster's node are often few."""
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


@frozen()
class WorkerPool:
    executor: Executor | None
    """If it is None, the work is done in this process."""
    count: int
    is_local: bool = False
    """Whether the workers are this process's own children, which see what it sees and end with it."""
    result_of: Callable[[Future[Any]], Any] = lambda future: future.result()

    def map(
        self,
        work: Callable[[T], R],
        items: Iterable[T],
        per_task: int,
        files_of: Callable[[T], Iterable[Path]] | None = None,
    ) -> Generator[R, None, None]:
        """Yield `work(item)` for each item in order, taking no more items than keep the workers busy.

        `files_of` names the files that the work on an item reads, which a worker elsewhere may not see.
        """
        if self.executor is None:
            yield from map(work, items)
            return
        pending: deque[Future[list[R]]] = deque()
        remaining = iter(items)
        try:
            while chunk := list(itertools.islice(remaining, per_task)):
                task: Callable[[], list[R]] = partial(_apply_to_each_item, work, chunk)
                if files_of and not self.is_local:
                    sizes = readable_sizes(path for item in chunk for path in files_of(item))
                    task = partial(run_with_files, sizes, task)
                pending.append(self.executor.submit(task))
                while pending and (pending[0].done() or len(pending) >= _TASKS_PER_WORKER * self.count):
                    yield from self.result_of(pending.popleft())
            while pending:
                yield from self.result_of(pending.popleft())
        finally:
            # Python 3.11 prints a traceback if a local pool that holds cancelled tasks loses a worker.
            for future in () if self.is_local else pending:
                future.cancel()


def _apply_to_each_item(work: Callable[[T], R], items: list[T]) -> list[R]:
    return [work(item) for item in items]


@contextlib.contextmanager
def open_worker_pool(values: OptionValues, executor: Executor | None) -> Iterator[WorkerPool]:
    """Yield workers from the caller's executor, else the cluster named by `scheduler`, else local cores."""
    count = values.get("workers")
    if count is not None and not 1 <= count <= MAX_WORKERS:
        raise RainbowError(f"The number of workers must lie between 1 and {MAX_WORKERS}, not {count}.")
    if executor and "scheduler" in values:
        raise RainbowError("Give an executor or a scheduler, not both.")
    if executor:
        yield WorkerPool(executor, count or count_usable_cores())
    elif "scheduler" in values:
        with cluster_executor(values["scheduler"]) as (cluster, threads):
            yield WorkerPool(cluster, count or threads, result_of=cluster.result_of)
    else:
        with _open_local_pool(count or count_usable_cores()) as pool:
            yield pool


@contextlib.contextmanager
def _open_local_pool(count: int) -> Iterator[WorkerPool]:
    """Yield a pool of local processes that end as soon as this one does, however it ends."""
    if count == 1:
        yield WorkerPool(None, 1)
        return
    count = min(count, _MAX_WORKERS_ON_WINDOWS) if os.name == "nt" else count
    receiver, stop = multiprocessing.Pipe(duplex=False)
    with receiver, stop, ProcessPoolExecutor(count, initializer=_init_worker, initargs=(receiver,)) as pool:
        try:
            yield WorkerPool(pool, count, is_local=True)
        except BaseException:
            stop.send_bytes(b"")
            raise


def _init_worker(stop: "Connection[Any, Any]") -> None:
    """Make a worker process ignore Ctrl+C, which its parent acts on, and end with its parent."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    parent = multiprocessing.parent_process()

    def exit_on_stop_or_parent_death() -> None:
        wait([stop, parent.sentinel] if parent else [stop])
        os._exit(1)

    threading.Thread(target=exit_on_stop_or_parent_death, daemon=True).start()

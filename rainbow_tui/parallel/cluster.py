"""Offer the workers of a Dask cluster as an executor."""

import contextlib
import logging
from collections.abc import Iterator
from concurrent.futures import CancelledError, Executor

from rainbow_tui.engine.errors import RainbowError
from rainbow_tui.files.extras import require_extra
from rainbow_tui.version import __version__

CONNECTING_SECONDS = 10.0
WAITING_SECONDS = 60.0


@contextlib.contextmanager
def cluster_executor(address: str) -> Iterator[tuple[Executor, int]]:
    """Connect to a Dask scheduler, and yield an executor with the number of tasks that it runs at once.

    The scheduler gives a lost worker's tasks to the others.
    """
    require_extra("cluster", "A cluster")
    from distributed import Client, KilledWorker
    from distributed.client import ClosedClientError
    from distributed.comm.addressing import resolve_address
    from distributed.comm.core import CommClosedError

    try:
        # A client that is given a malformed address holds up the end of the program.
        resolve_address(address)
        client = Client(address, timeout=CONNECTING_SECONDS, set_as_default=False)
    except (OSError, ValueError) as error:
        raise RainbowError(
            f"No Dask scheduler answers at {address}. Give the address that `dask scheduler` printed, "
            "such as tcp://HOST:8786."
        ) from error
    with contextlib.ExitStack() as stack:
        # Dask logs tracebacks on losing its scheduler, which one sentence reports better.
        logger = logging.getLogger("distributed.client")
        stack.callback(logger.setLevel, logger.level)
        logger.setLevel(logging.CRITICAL)
        stack.enter_context(client)
        try:
            client.wait_for_workers(1, timeout=WAITING_SECONDS)
        except TimeoutError as error:
            raise RainbowError(
                f"The scheduler has no workers. Start some with: dask worker {address}"
            ) from error
        try:
            versions = set(client.run(_installed_version).values())
        except ImportError:
            versions = {"none"}
        if others := versions - {__version__}:
            raise RainbowError(
                f"Every worker needs rainbow-tui {__version__}, but some have {' or '.join(sorted(others))}."
            )
        try:
            yield client.get_executor(pure=False), sum(client.nthreads().values())
        except KilledWorker as error:
            raise RainbowError(
                "One task has killed several workers in turn, perhaps for want of memory. Give them more."
            ) from error
        except (CancelledError, ClosedClientError, CommClosedError) as error:
            raise RainbowError(f"The scheduler at {address} was lost, or cancelled the work.") from error


def _installed_version() -> str:
    """Return this package's version. Dask sends the function by name, so each worker gives its own."""
    return __version__

"""The workers of a Dask scheduler, as an executor."""

import gc
import logging
from collections.abc import Iterator
from concurrent.futures import Executor
from contextlib import contextmanager
from typing import Any

from asymptotics.errors import DomainError

PATIENCE = 10.0
"""The seconds within which a scheduler must answer."""

_log = logging.getLogger("asymptotics")


@contextmanager
def cluster(address: str | None, *, patience: float = PATIENCE) -> Iterator[Executor | None]:
    """The executor of the scheduler at this address, or None if there is no address."""
    if address is None:
        yield None
        return
    with _connected(address, patience) as client:
        if not client.nthreads():
            _log.warning("the scheduler at %s has no worker yet: waiting for one", address)
        yield client.get_executor(pure=False)


def _connected(address: str, patience: float) -> Any:
    try:
        from distributed import Client
        from distributed.comm import get_address_host_port
    except ImportError:
        raise DomainError(
            "a scheduler needs the extra 'dask': pip install '.[dask]' in the checkout"
        ) from None
    try:
        host, port = get_address_host_port(address)
    except ValueError:
        host, port = "", 0
    if not (host and 0 < port < 2**16):
        raise DomainError(f"{address!r} is no address: write it as tcp://127.0.0.1:8786")
    try:
        return Client(address, timeout=patience, set_as_default=False)
    except OSError:
        refusal = f"no Dask scheduler answers at {address}"
    except (RuntimeError, TypeError, ValueError) as error:
        refusal = f"cannot connect to {address}: {error}"
    gc.collect()  # The half-made client would deadlock, were it collected while another starts.
    raise DomainError(refusal)

"""What runs in an executor's processes. A task says where its model can be had, and a process fetches that once."""

import os
import threading
import uuid
from dataclasses import dataclass, field
from pathlib import Path
from typing import Protocol

from gwm import _native

# Two callers may share a cluster without driving out each other's model.
_MODELS_KEPT = 2
_workers: dict[str, _native.Worker] = {}
_loading = threading.Lock()
_session = uuid.uuid4().hex


class Source(Protocol):
    def fetch(self) -> bytes | None:
        """The model, or None if it is out of this process's reach."""


@dataclass(frozen=True)
class InFile:
    path: str

    def fetch(self) -> bytes | None:
        try:
            return Path(self.path).read_bytes()
        except OSError:
            return None


@dataclass(frozen=True)
class OnScheduler:
    """Dask's scheduler outlives its workers, so one that is new or restarted finds the model too."""

    dataset: str

    def fetch(self) -> bytes | None:
        from distributed import get_client

        model = get_client().get_dataset(self.dataset, default=None)
        return None if model is None else bytes(model)


@dataclass(frozen=True)
class Enclosed:
    model: bytes = field(repr=False)

    def fetch(self) -> bytes:
        return self.model


def run_task(key: str, source: Source, task: bytes) -> bytes | str:
    """The task's reply; or, if this process cannot get the model, a name for the process."""
    with _loading:
        worker = _workers.pop(key, None)
        if worker is None:
            model = source.fetch()
            if model is None:
                return f"{_session}-{os.getpid()}"
            while len(_workers) >= _MODELS_KEPT:
                del _workers[next(iter(_workers))]
            worker = _native.Worker(model)
        _workers[key] = worker
    reply = worker.run(task, None)
    assert reply is not None
    return reply

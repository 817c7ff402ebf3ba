"""Attends one call of the solver: holds its settings, keeps its time, and takes its tasks to an executor."""

import math
import queue
import tempfile
import time
import uuid
from collections.abc import Callable
from concurrent.futures import Executor, Future, ThreadPoolExecutor
from contextlib import ExitStack, suppress
from functools import partial
from pathlib import Path
from typing import Any, Protocol, Self, TypeAlias, cast

from gwm import _native
from gwm._worker import Enclosed, InFile, OnScheduler, Source, run_task
from gwm.errors import InputError

_PATIENCE_SECONDS = 0.05


class DaskClient(Protocol):
    def get_executor(self, **kwargs: Any) -> Any: ...


AnyExecutor: TypeAlias = Executor | DaskClient


class Attendant:
    def __init__(
        self,
        memory_limit: int | None,
        executor: AnyExecutor | None = None,
        gap: float = 0.0,
        time_limit: float | None = None,
    ) -> None:
        if time_limit is not None and not time_limit > 0:
            raise InputError(f"a time limit must be above 0 seconds, not {time_limit}")
        if memory_limit is not None and not 0 < memory_limit < 2**63:
            raise InputError(f"a memory limit must be a number of bytes above 0, not {memory_limit}")
        self.memory_limit = None if memory_limit is None else int(memory_limit)
        self.gap = float(gap)
        self.has_executor = executor is not None
        self._executor = cast(Any, executor)
        if hasattr(self._executor, "get_executor"):
            self._executor = self._executor.get_executor(pure=False)
        elif self.has_executor and not hasattr(executor, "submit"):
            raise TypeError(f"expected a concurrent.futures executor or a Dask client, found {executor!r}")
        self._deadline = math.inf if time_limit is None else time.monotonic() + time_limit
        self._leftovers = ExitStack()
        self._submit: Callable[[bytes], Future[Any]]
        self._submit_with_model: Callable[[bytes], Future[Any]]

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        # This stops tasks that threads are still at.
        self._deadline = -math.inf
        self._leftovers.close()

    def goes_on(self) -> bool:
        return time.monotonic() < self._deadline

    def run(self, key: str, model: bytes | None, tasks: list[bytes]) -> list[bytes] | None:
        """One reply for each task, or None once time is up. `model` is None if it is that of the last job."""
        if model is not None:
            self._offer(key, model)
        job = _Job(tasks, self._submit, self._submit_with_model)
        try:
            return job.finish(self.goes_on)
        finally:
            job.cancel()

    def _offer(self, key: str, model: bytes) -> None:
        submit = self._executor.submit
        self._submit_with_model = partial(submit, run_task, key, Enclosed(model))
        if isinstance(self._executor, ThreadPoolExecutor):
            worker = _native.Worker(model)
            self._submit = lambda task: submit(worker.run, task, self)
        else:
            self._submit = partial(submit, run_task, key, self._shelve(model))

    def _shelve(self, model: bytes) -> Source:
        """Puts the model where workers can fetch it, until this call ends."""
        # Dask's executor has no public way back to its client. Without one it is served as any other executor.
        client: Any = getattr(self._executor, "_client", None)
        if hasattr(client, "publish_dataset"):
            name = f"gwm-model-{uuid.uuid4().hex}"
            client.publish_dataset(model, name=name)
            self._leftovers.callback(_withdraw, client, name)
            return OnScheduler(name)
        path = Path(self._leftovers.enter_context(tempfile.TemporaryDirectory(prefix="gwm-")), "model")
        path.write_bytes(model)
        return InFile(str(path))


def _withdraw(client: Any, name: str) -> None:
    # A cluster that is gone has forgotten it already, and must not cost the caller a result or the first error.
    with suppress(Exception):
        client.unpublish_dataset(name)


class _Job:
    """Submits every task, and gathers the replies. Where and when they run is the executor's business.

    A process that cannot fetch the model says so. One of the tasks that it turned back is sent again with the model
    enclosed, and the others wait for that one.
    """

    def __init__(
        self,
        tasks: list[bytes],
        submit: Callable[[bytes], Future[Any]],
        submit_with_model: Callable[[bytes], Future[Any]],
    ) -> None:
        self._tasks, self._submit, self._submit_with_model = tasks, submit, submit_with_model
        self._unsent = list(reversed(range(len(tasks))))
        # Each one's task, and the process that it takes the model to, if any.
        self._pending: dict[Future[Any], tuple[int, str | None]] = {}
        self._done: queue.SimpleQueue[Future[Any]] = queue.SimpleQueue()
        self._turned_back: dict[str, list[int]] = {}
        self._replies: dict[int, bytes] = {}

    def finish(self, goes_on: Callable[[], bool]) -> list[bytes] | None:
        while len(self._replies) < len(self._tasks) and goes_on():
            if self._unsent:
                self._send(self._unsent.pop(), None)
            else:
                with suppress(queue.Empty):
                    self._receive(self._done.get(timeout=_PATIENCE_SECONDS))
        return [self._replies[index] for index in range(len(self._tasks))] if goes_on() else None

    def cancel(self) -> None:
        # The last first, since the executor is working from the other end.
        for future in reversed(self._pending):
            future.cancel()

    def _send(self, index: int, needy: str | None) -> None:
        future = (self._submit if needy is None else self._submit_with_model)(self._tasks[index])
        self._pending[future] = index, needy
        future.add_done_callback(self._done.put)

    def _receive(self, future: Future[Any]) -> None:
        index, needy = self._pending.pop(future)
        reply = future.result()
        if not isinstance(reply, str):
            self._replies[index] = reply
        elif reply in self._turned_back:
            self._turned_back[reply].append(index)
        else:
            self._turned_back[reply] = []
            self._send(index, reply)
        if needy is not None:
            self._unsent += self._turned_back.pop(needy)

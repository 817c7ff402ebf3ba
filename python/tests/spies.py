"""What the tests run inside workers, which import it by name."""

import os
import signal
from pathlib import Path

from gwm import _native, _worker


def watch(folder, doomed_task=None):
    """Notes each model that this process loads and each task that it does, in files named by its id.

    The first process to begin its `doomed_task`th task is killed there.
    """
    real = getattr(_native.Worker, "real", _native.Worker)

    def note(kind):
        path = Path(folder, f"{os.getpid()}.{kind}")
        with path.open("a") as file:
            file.write(".")
        return path.stat().st_size

    class Watched:
        def __init__(self, model):
            note("loads")
            self.worker = real(model)

        def run(self, task, attendant):
            if note("tasks") == doomed_task and is_first(Path(folder, "killed")):
                os.kill(os.getpid(), signal.SIGKILL)
            return self.worker.run(task, attendant)

    Watched.real = real
    _native.Worker = Watched
    _worker._workers.clear()


def watch_from_afar(folder):
    """As a process on another machine, which cannot read the caller's files."""
    watch(folder)
    _worker.InFile.fetch = lambda _: None


def is_first(path):
    try:
        path.touch(exist_ok=False)
    except FileExistsError:
        return False
    return True


def counts(folder, kind):
    return {int(path.stem): path.stat().st_size for path in Path(folder).glob(f"*.{kind}")}

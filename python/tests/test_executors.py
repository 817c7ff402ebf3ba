"""Executors give one machine's answer, and a model travels to a worker once."""

import multiprocessing
import os
import pickle
import signal
import subprocess
import sys
import threading
from concurrent.futures import Executor, Future, ProcessPoolExecutor, ThreadPoolExecutor

import dask
import distributed
import pandas as pd
import pytest
import spies

import gwm

SCENARIOS = pd.DataFrame({"b-01": [49, 51, -1e6, 50], "west": [1, 1.1, 1, -1]})


def assert_same(first, second):
    assert (first.status, first.objective) == (second.status, second.objective) == ("optimal", first.objective)
    assert first.variables.equals(second.variables) and first.constraints.equals(second.constraints)
    assert first.assessment.values.equals(second.assessment.values)


def alone(project):
    """A copy that shares no responses with it."""
    return pickle.loads(pickle.dumps(project))


class Weighing(ProcessPoolExecutor):
    """Notes the bytes of each call, and of each reply."""

    def __init__(self, workers, initializer, folder):
        super().__init__(workers, multiprocessing.get_context("spawn"), initializer, (folder,))
        self.calls, self.replies = [], []

    def submit(self, function, *arguments):
        self.calls.append(len(pickle.dumps((function, arguments))))
        future = super().submit(function, *arguments)
        future.add_done_callback(lambda done: self.replies.append(len(done.result())))
        return future


def test_threads_give_one_machines_answers(zoned, ensemble):
    here = alone(zoned)
    with ThreadPoolExecutor(3) as threads:
        assert_same(zoned.solve(ensemble=ensemble, executor=threads), here.solve(ensemble=ensemble))
        assert zoned.batch(SCENARIOS, executor=threads).equals(here.batch(SCENARIOS))


def test_a_process_loads_a_model_once_for_all_rounds_and_calls(tmp_path):
    project = gwm.example("seawater")
    project.add_range("K", "conductivity", 0.97, 1.03)
    project.set_sample(4)
    with Weighing(2, spies.watch, tmp_path) as processes:
        solution = project.solve(reliability=1, executor=processes)
        assert_same(solution, alone(project).solve(reliability=1))
        project.solve().test(executor=processes)
    assert len(processes.calls) > 3 * 4
    assert set(spies.counts(tmp_path, "loads").values()) == {1}


def test_only_rates_go_out_and_only_responses_come_back(zoned, ensemble, tmp_path):
    with Weighing(2, spies.watch, tmp_path) as processes:
        zoned.solve(ensemble=ensemble, executor=processes)
        sent = len(processes.calls)
        zoned.solve(ensemble=ensemble, reliability=0.8, executor=processes)
    heads = 8 * 20 * 30
    assert max(processes.calls) < 600 and max(processes.replies) < heads / 2
    assert len(processes.calls) == sent


def test_a_process_that_cannot_fetch_the_model_is_sent_it_once(zoned, ensemble, tmp_path):
    with Weighing(1, spies.watch_from_afar, tmp_path) as processes:
        assert_same(zoned.solve(ensemble=ensemble, executor=processes), alone(zoned).solve(ensemble=ensemble))
    assert sum(size > 1000 for size in processes.calls) == 1


def test_processes_that_are_forked_after_a_solve_work(zoned, ensemble):
    zoned.set_ensemble(ensemble)
    table = pd.DataFrame({"reliability": [0.5, 0.9, 1]})
    expected = zoned.batch(table)
    with ProcessPoolExecutor(2, multiprocessing.get_context("fork")) as processes:
        assert zoned.batch(table, executor=processes).equals(expected)


class Watching(distributed.WorkerPlugin):
    name = "watching"

    def __init__(self, *arguments):
        self.arguments = arguments

    def setup(self, worker):
        spies.watch(*self.arguments)


@pytest.fixture
def client():
    options = {"host": "127.0.0.1", "dashboard_address": None}
    # The scheduler serves its health over HTTP even without a dashboard.
    scheduler = {"dashboard": False, "dashboard_address": "127.0.0.1:0"}
    with (
        # Otherwise a worker that is slow to restart is given up.
        dask.config.set({"distributed.deploy.lost-worker-timeout": "10m"}),
        distributed.LocalCluster(n_workers=2, threads_per_worker=1, scheduler_kwargs=scheduler, **options) as cluster,
        distributed.Client(cluster) as client,
    ):
        yield client


def test_a_dask_cluster_gives_one_machines_answer_even_if_a_worker_is_killed(client, zoned, ensemble, tmp_path):
    question = {"ensemble": ensemble, "reliability": 0.9}
    expected = alone(zoned).solve(**question)

    def solve_watched(name, doomed_task):
        folder = tmp_path / name
        folder.mkdir()
        client.register_plugin(Watching(folder, doomed_task))
        assert_same(alone(zoned).solve(**question, executor=client.get_executor()), expected)
        assert set(spies.counts(folder, "loads").values()) == {1}
        assert (folder / "killed").exists() == (doomed_task is not None)
        return spies.counts(folder, "tasks")

    assert os.getpid() not in solve_watched("calm", None)
    assert zoned.batch(SCENARIOS, executor=client).equals(zoned.batch(SCENARIOS))
    assert 5 in solve_watched("one of two is killed", 5).values()

    # The rest can now be done only by the process that takes the dead one's place.
    client.wait_for_workers(2)
    client.retire_workers(list(client.nthreads())[:1], close_workers=True)
    assert len(solve_watched("the only one is killed", 5)) == 2
    assert not client.list_datasets()


class Stalled(Executor):
    """Does nothing that it is given, and calls `when_full` once it has a task for each realization."""

    def __init__(self, count, when_full):
        self.futures, self.count, self.when_full = [], count, when_full

    def submit(self, *_):
        self.futures.append(Future())
        if len(self.futures) == self.count:
            self.when_full()
        return self.futures[-1]


def test_ctrl_c_cancels_what_is_queued(zoned, ensemble):
    def interrupt():
        # Once the caller has every future, and is waiting for them.
        stalled.futures[-1].add_done_callback = lambda _: signal.raise_signal(signal.SIGINT)

    stalled = Stalled(len(ensemble), interrupt)
    with pytest.raises(KeyboardInterrupt):
        zoned.solve(ensemble=ensemble, executor=stalled)
    assert [future.cancelled() for future in stalled.futures] == [True] * len(ensemble)
    assert_same(zoned.solve(ensemble=ensemble), alone(zoned).solve(ensemble=ensemble))


def test_an_executors_failure_is_raised_as_it_is(zoned, ensemble):
    stalled = Stalled(len(ensemble), lambda: stalled.futures[3].set_exception(ConnectionError("gone")))
    with pytest.raises(ConnectionError, match="gone"):
        zoned.solve(ensemble=ensemble, executor=stalled)
    assert sum(future.cancelled() for future in stalled.futures) == len(ensemble) - 1


def test_a_time_limit_ends_a_solve_with_a_status(zoned, ensemble):
    assert zoned.solve(ensemble=ensemble, executor=Stalled(0, None), time_limit=0.1).status == "cancelled"


# Hours of work. The other thread can send the signal only if the call that does it has released the GIL.
INTERRUPTED = """
import os, signal, sys, threading, gwm
signal.signal(signal.SIGINT, signal.default_int_handler)
sys.setswitchinterval(1e6)
project = gwm.example("seawater")
project.set_sample(10_000)
project.reliability = 0.9
is_calling = threading.Event()
threading.Thread(target=lambda: is_calling.wait() and os.kill(os.getpid(), signal.SIGINT)).start()
sys.setprofile(lambda _, event, called: event == "c_call" and called.__name__ == "solve" and is_calling.set())
try:
    project.solve()
except KeyboardInterrupt:
    print(gwm.example("dewater").solve().status)
"""


def test_a_solve_releases_the_gil_and_ends_at_ctrl_c():
    ran = subprocess.run([sys.executable, "-c", INTERRUPTED], check=False, capture_output=True, text=True, timeout=300)
    assert ran.stdout == "optimal\n", ran.stderr


def test_threads_may_share_a_project(dewater):
    start = threading.Barrier(4)
    with ThreadPoolExecutor(4) as threads:
        objectives = threads.map(lambda _: (start.wait(), dewater.solve().objective)[1], range(4))
    assert list(objectives) == pytest.approx([dewater.solve().objective] * 4)

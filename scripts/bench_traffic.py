"""Prints the bytes that travel to and from an executor's workers, for the scale case `million`.

It needs the Python package. A task and its response do not depend on the grid, so those are weighed on a small one.
"""

import pickle
import tempfile
from concurrent.futures import Executor, Future
from dataclasses import replace
from pathlib import Path

import gwm
import pandas as pd
from bench_decks import CASES, Case, flow_files, management_files


class Weighed(Exception):
    pass


class Scales(Executor):
    """Does each task at once, or with `is_only_model` weighs the model and ends the call."""

    def __init__(self, is_only_model: bool = False) -> None:
        self.is_only_model = is_only_model
        self.sizes: list[tuple[int, int]] = []

    def submit(self, function, key, source, task):
        if self.is_only_model:
            raise Weighed(len(source.fetch()))
        future = Future()
        future.set_result(function(key, source, task))
        self.sizes.append((len(pickle.dumps((function, key, source, task))), len(future.result())))
        return future


def uncertain_project(case: Case, count: int) -> gwm.Project:
    with tempfile.TemporaryDirectory() as folder:
        for suffix, lines in (flow_files(case) | management_files(case)).items():
            Path(folder, f"model.{suffix}").write_text("\n".join(lines) + "\n")
        project = gwm.open(folder)
    project.add_field("patches", factor=2, correlation_length=1000)
    project.set_sample(count)
    return project


def main() -> None:
    million, scales = CASES["million"], Scales()
    try:
        uncertain_project(million, 10_000).batch(pd.DataFrame({"reliability": [0.9]}), executor=Scales(True))
    except Weighed as model:
        print(f"The model: {model}")
    uncertain_project(replace(million, rows=50, columns=50), 4).solve(reliability=1, executor=scales)
    for task, response in sorted(set(scales.sizes)):
        print(f"{scales.sizes.count((task, response))} tasks of {task}, with responses of {response}, for 4 realizations")


if __name__ == "__main__":
    main()

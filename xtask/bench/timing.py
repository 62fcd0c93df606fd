"""How the scripts here run and time things."""

import statistics
import subprocess
from collections.abc import Callable
from time import perf_counter
from typing import TypeVar

Result = TypeVar("Result")


def run(*command: object) -> bytes:
    """What a command prints. It must succeed."""
    return subprocess.run([str(word) for word in command], check=True, stdout=subprocess.PIPE).stdout


def timed(job: Callable[[], Result], runs: int = 1, slow: float = float("inf")) -> tuple[float, Result]:
    """The median seconds of a job, and its result. It is not repeated once a run has taken `slow` seconds."""
    seconds: list[float] = []
    while True:
        start = perf_counter()
        result = job()
        seconds.append(perf_counter() - start)
        if len(seconds) >= runs or seconds[-1] >= slow:
            return statistics.median(seconds), result

"""Times small calls from Python, beside PyNormaliz if that is installed. Prints Markdown.

Both sides have one thread and one core, unless a row says otherwise, and run in turn. Needs Linux.
"""

import importlib
import os
import random
import statistics
import time
from collections.abc import Callable

import polydeg

Polytope = list[list[int]]
Program = Callable[[list[Polytope]], list[int]]
ROUNDS = 9
ON_ALL_CORES = "`each`, on all cores"


def peer_programs() -> dict[str, Program]:
    """Its class, and the faster functions below it."""
    try:
        normaliz = importlib.import_module("PyNormaliz")
    except ImportError:
        print("PyNormaliz is not installed.")
        return {}
    normaliz.NmzSetNumberOfNormalizThreads(1)
    cone, result = normaliz.NmzCone, normaliz.NmzResult
    return {
        "PyNormaliz, `Cone`": lambda polytopes: [
            int(normaliz.Cone(polytope=points).Multiplicity()) for points in polytopes
        ],
        "PyNormaliz, `NmzResult`": lambda polytopes: [
            int(result(cone(polytope=points), "Multiplicity")[0]) for points in polytopes
        ],
    }


def own_programs() -> dict[str, Program]:
    return {
        "`volume`": lambda polytopes: [
            int(polydeg.volume(points, threads=1).volume) for points in polytopes
        ],
        "`each`": lambda polytopes: [
            int(result.volume) for result in polydeg.each(polydeg.volume, polytopes, threads=1)
        ],
        ON_ALL_CORES: lambda polytopes: [
            int(result.volume) for result in polydeg.each(polydeg.volume, polytopes)
        ],
    }


def time_in_turn(programs: dict[str, Program], polytopes: list[Polytope]) -> dict[str, list[float]]:
    times: dict[str, list[float]] = {name: [] for name in programs}
    cores = os.sched_getaffinity(0)
    for _ in range(ROUNDS):
        answers = []
        for name, program in programs.items():
            # `each` would else convert in one thread while it computes in another.
            os.sched_setaffinity(0, cores if name == ON_ALL_CORES else {min(cores)})
            start = time.perf_counter()
            answers.append(program(polytopes))
            times[name].append((time.perf_counter() - start) / len(polytopes))
        if any(answer != answers[0] for answer in answers):
            raise SystemExit("The volumes differ.")
    return times


def main() -> None:
    generator = random.Random(1)
    polytopes = [
        [[generator.randint(-5, 5) for _ in range(3)] for _ in range(10)] for _ in range(2000)
    ]
    peers = peer_programs()
    times = time_in_turn(peers | own_programs(), polytopes)
    best = min(peers or times, key=lambda name: statistics.median(times[name]))
    print("| Call | Microseconds a polytope | Times as fast |\n|---|---|---|")
    for name, seconds in times.items():
        ratio = statistics.median(theirs / own for theirs, own in zip(times[best], seconds))
        print(f"| {name} | {1e6 * statistics.median(seconds):.0f} | {ratio:.2f} |")


if __name__ == "__main__":
    main()

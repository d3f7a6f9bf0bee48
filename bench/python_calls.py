"""Times the volumes of 1,000 small random polytopes, beside PyNormaliz if that is installed."""

import importlib
import random
import statistics
import time
from collections.abc import Callable

import polydeg

Polytope = list[list[int]]


def main() -> None:
    generator = random.Random(1)
    polytopes = [
        [[generator.randint(-5, 5) for _ in range(3)] for _ in range(10)] for _ in range(1000)
    ]
    programs: dict[str, Callable[[Polytope], int]] = {
        "polydeg": lambda points: int(polydeg.volume(points).volume)
    }
    try:
        normaliz = importlib.import_module("PyNormaliz")
        programs["PyNormaliz"] = lambda points: int(normaliz.Cone(polytope=points).Multiplicity())
    except ImportError:
        print("PyNormaliz is not installed.")

    times: dict[str, list[float]] = {name: [] for name in programs}
    for _ in range(5):  # in turn, so that a machine whose speed drifts slows both alike
        volumes = set()
        for name, program in programs.items():
            start = time.perf_counter()
            volumes.add(tuple(map(program, polytopes)))
            times[name].append((time.perf_counter() - start) / len(polytopes))
        if len(volumes) > 1:
            raise SystemExit("The volumes differ.")
    for name, seconds in times.items():
        print(f"{name:12} {1000 * statistics.median(seconds):.3f} ms a call")


if __name__ == "__main__":
    main()

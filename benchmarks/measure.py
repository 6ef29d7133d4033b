"""Time one task in this process, and print the result as JSON. The runner starts one per task.

Short tasks are repeated, and the median counts. With `in_turns_with`, the same task with those
other arguments is run before each repeat, so that a change in the machine's speed hits both alike.
"""

import json
import resource
import statistics
import sys
import time

from benchmarks.tasks import TASKS


def measured_enough(times: list[float]) -> bool:
    """Two seconds in all; and three runs, unless one takes six seconds."""
    return sum(times) >= 2 and (len(times) >= 3 or max(times) >= 6)


def peak_megabytes() -> int:
    unit = 2**20 if sys.platform == "darwin" else 2**10  # macOS counts bytes, Linux kilobytes.
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss // unit


def timed(run) -> tuple[dict, float]:
    started = time.perf_counter()
    result = run()
    return result, time.perf_counter() - started


def main() -> None:
    task = TASKS[sys.argv[1]]
    arguments = json.loads(sys.argv[2])
    once = arguments.pop("once", False)
    changes_for_base = arguments.pop("in_turns_with", None)
    try:
        run = task(**arguments)
    except ImportError as error:
        print(json.dumps({"missing": error.name}))
        return
    base = None if changes_for_base is None else task(**arguments | changes_for_base)

    times = []
    base_times = []
    while True:
        if base:
            base_times.append(timed(base)[1])
        result, seconds = timed(run)
        times.append(seconds)
        if once or measured_enough(times):
            break
    result |= {"seconds": statistics.median(times), "megabytes": peak_megabytes()}
    if base:
        result["base"] = {"seconds": statistics.median(base_times)}
    print(json.dumps(result))


if __name__ == "__main__":
    main()

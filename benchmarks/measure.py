"""Time one task in this process, and print the result as JSON. The runner starts one per task.

Short tasks are repeated, and the median counts.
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


def main() -> None:
    task = TASKS[sys.argv[1]]
    arguments = json.loads(sys.argv[2])
    once = arguments.pop("once", False)
    try:
        run = task(**arguments)
    except ImportError as error:
        print(json.dumps({"missing": error.name}))
        return

    times = []
    while True:
        started = time.perf_counter()
        result = run()
        times.append(time.perf_counter() - started)
        if once or measured_enough(times):
            break
    seconds = statistics.median(times)
    print(json.dumps({**result, "seconds": seconds, "megabytes": peak_megabytes()}))


if __name__ == "__main__":
    main()

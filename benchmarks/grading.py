"""Time `upmclp grade` on a folder against `upmclp verify` on its files, one after another.

Run it with `python -m benchmarks.grading`. Both commands use every core, at quick effort.
"""

import subprocess
import sys
import tempfile
import time
from pathlib import Path

from benchmarks.submissions import SOUND, SUBMISSIONS

_WRAPPER = """
from upmclp import CLIQUE, THREE_SAT, Reduction

_maps = vars(REDUCTION) if "REDUCTION" in globals() else globals()
WRAPPED = Reduction(
    *(_maps.get(name, lambda *_: None) for name in ("build", "forward", "backward")),
    source=THREE_SAT,
    target=CLIQUE,
)
"""
"""What a teacher would have to add to each file for `verify`. The grader takes no notice of it."""
_CLASSES = {
    "30 files with every kind of accident": [one.text for one in SUBMISSIONS.values()],
    "30 sound files": [SOUND] * 30,
}


def _seconds(folder: str, *arguments: str) -> float:
    command = [sys.executable, "-m", "upmclp", *arguments, "--effort", "quick"]
    silent = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.DEVNULL)
    began = time.perf_counter()
    subprocess.run(command, cwd=folder, check=False, **silent)
    return time.perf_counter() - began


def main() -> None:
    for title, texts in _CLASSES.items():
        with tempfile.TemporaryDirectory() as folder:
            names = [f"s{number:02}.py" for number in range(len(texts))]
            for name, text in zip(names, texts, strict=True):
                Path(folder, name).write_text(text + _WRAPPER, "utf-8")
            graded = _seconds(folder, "grade", *names, "--source", "3-SAT", "--target", "CLIQUE")
            each = [_seconds(folder, "verify", "--reduction", f"{name}:WRAPPED") for name in names]
        ratio = graded / sum(each)
        print(f"{title}: grade {graded:.0f} s, verify {sum(each):.0f} s, ratio {ratio:.2f}")


if __name__ == "__main__":
    main()

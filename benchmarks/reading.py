"""Reads sparse QPs of 10,000 and 100,000 variables: time and memory should grow tenfold."""

from __future__ import annotations

import sys
import tempfile
from pathlib import Path

import exactlcp as xl
from benchmarks.common import launch
from benchmarks.generators import sparse_qp

_READ = """
import sys, exactlcp as xl
from benchmarks.common import peak_megabytes, timed
before = peak_megabytes()
seconds = timed(lambda: xl.read(sys.argv[1]))[1]
print(seconds, peak_megabytes() - before)
"""


def main() -> None:
    problems = [sparse_qp(n) for n in (10_000, 100_000)]
    with tempfile.TemporaryDirectory() as scratch:
        for extension in ("txt", "lp", "mps", "json"):
            path, figures = Path(scratch, f"problem.{extension}"), []
            for problem in problems:
                xl.write(problem, path)
                assert xl.read(path) == problem
                figures.append(
                    [*map(float, launch([sys.executable, "-c", _READ, path], 600)[0].split())]
                )
            (t1, m1), (t2, m2) = figures
            print(
                f"{extension:5} {t1:.2f} s, {m1:.0f} MB -> {t2:.2f} s, {m2:.0f} MB: time "
                f"x{t2 / t1:.1f}, memory x{m2 / m1:.1f}"
            )


if __name__ == "__main__":
    main()

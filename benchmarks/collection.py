"""Runs exactlcp and its exact peers on a folder of MPS and QPS files, and compares the answers.

LPs go to QSopt_ex and QPs to CGAL. Small LPs also go to sympy's linprog, against exactlcp without
its `fast` extra. Our time is read + solve + check. A peer that reaches the cap counts as the cap.
"""

from __future__ import annotations

import argparse
import sys
import tempfile
import warnings
from collections import defaultdict
from pathlib import Path

import exactlcp as xl
from benchmarks import peers
from benchmarks.common import Outcome, in_worker, launch, mean_ratio, problem_files, title

SMALL = 400  # rows + columns, for sympy
WORTH_TIMING = 0.1  # seconds that a peer must need


def report_start_up() -> None:
    for label, code in (
        ("python alone", "pass"),
        ("import exactlcp", "import exactlcp"),
        ("with the float libraries", "from benchmarks.worker import warm_up; warm_up()"),
    ):
        seconds, megabytes = min(launch([sys.executable, "-c", code], 60)[1:] for _ in range(3))
        print(f"start-up, {label}: {seconds:.2f} s, {megabytes:.0f} MB")


class Tally:
    def __init__(self) -> None:
        self.ratios: dict[str, list[float]] = defaultdict(list)
        self.remarks: list[str] = []
        self.disagreed = False

    def compare(self, name: str, ours: Outcome, peer: str, theirs: Outcome, least: float) -> str:
        ratio = theirs.seconds / ours.seconds
        if theirs.status == "failed":
            self.remarks.append(f"{peer} failed on {name}")
        elif ours.status == "nonconvex":
            self.remarks.append(f"{name} is nonconvex; {peer} says {theirs.status}")
        elif "limit" not in (ours.status, theirs.status) and (
            (ours.status, ours.objective) != (theirs.status, theirs.objective)
        ):
            self.disagreed = True
            self.remarks.append(f"DISAGREEMENT on {name}: {peer} says {theirs.status}")
        elif theirs.seconds >= least:
            self.ratios[peer].append(ratio)
        capped = ">" if theirs.status == "limit" else " "
        return f"{peer:>8} {capped}{theirs.seconds:6.2f} s {theirs.megabytes:5.0f} MB {ratio:7.1f}x"


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--cap", type=float, default=15, help="seconds for a peer")
    parser.add_argument("--time-limit", type=float, default=600, help="seconds for exactlcp")
    parser.add_argument("--only", nargs="+", metavar="NAME", help="just these problems")
    parser.add_argument("--skip", nargs="+", default=[], choices=["QSopt_ex", "CGAL", "sympy"])
    arguments = parser.parse_args()
    warnings.simplefilter("ignore")
    report_start_up()
    tally, runs = Tally(), {}
    with tempfile.TemporaryDirectory() as scratch:
        installed = {}
        for linear, peer in ((True, peers.QSopt), (False, peers.CGAL)):
            try:
                if peer.name not in arguments.skip:
                    installed[linear] = peer(Path(scratch))
            except peers.Missing as missing:
                print(f"{peer.name} is skipped; to install it: {missing}")
        for path in problem_files(arguments.folder):
            name = title(path)
            if arguments.only and name.partition("/")[2] not in arguments.only:
                continue
            qp = xl.read(path)
            size = len(qp.rows) + len(qp.q)
            runs[name] = ours = in_worker("exactlcp", path, arguments.time_limit)
            line = (
                f"{name:24} {size:6} {ours.status:10} {ours.seconds:7.2f} s "
                f"{ours.megabytes:5.0f} MB"
            )
            if runner := installed.get(qp.is_linear):
                theirs = runner(path, qp, arguments.cap)
                line += " | " + tally.compare(name, ours, runner.name, theirs, WORTH_TIMING)
            if qp.is_linear and size <= SMALL and "sympy" not in arguments.skip:
                plain = in_worker("without-extra", path, arguments.time_limit)
                theirs = in_worker("sympy", path, arguments.cap)
                line += f" | no extra {plain.seconds:.2f} s " + tally.compare(
                    name, plain, "sympy", theirs, 0
                )
            print(line, flush=True)
    for peer_name, ratios in tally.ratios.items():
        print(
            f"{peer_name}'s time over ours: {mean_ratio(ratios)}; we win "
            f"{sum(r > 1 for r in ratios)}"
        )
    missed = [name for name, run in runs.items() if run.status in ("limit", "failed")]
    print(
        f"answered {len(runs) - len(missed)} of {len(runs)}; missed: {', '.join(missed) or 'none'}"
    )
    print(f"peak memory: {max((run.megabytes for run in runs.values()), default=0):.0f} MB")
    print(*tally.remarks, sep="\n")
    return int(tally.disagreed)


if __name__ == "__main__":
    sys.exit(main())

"""Certifying PIQP's answers to problems that were built in floating point."""

from __future__ import annotations

import argparse
import json
import math
import time
from collections import Counter
from pathlib import Path

import exactlcp as xl
from benchmarks import field
from benchmarks.common import FIRST_RELEASE, ROOT, run_in, tree_at

# The families come from this tree, whichever tree is being timed.
_ONE_AUDIT = """
import json, runpy, time, warnings
import exactlcp as xl
from benchmarks.worker import warm_up
field = runpy.run_path({field!r})
warnings.simplefilter("ignore")
warm_up()
data = field["make"]({family!r}, 0, {scale})
x, float_seconds = field["float_answer"](data)
problem = field["problem_of"](data)
start = time.perf_counter()
audit = xl.certify(problem, x, **{options!r})
seconds = time.perf_counter() - start
certificate = audit.certificate if hasattr(audit, "certificate") else audit.result.certificate
size = len(json.dumps(certificate, separators=(",", ":"))) / 1e6
print(json.dumps([audit.verdict, seconds, float_seconds, size]))
"""


def timed(tree: Path, family: str, scale: int, options: dict[str, str], cap: float) -> str:
    code = _ONE_AUDIT.format(field=field.__file__, family=family, scale=scale, options=options)
    output, _, megabytes = run_in(tree, code, cap)
    if not output.strip():
        return f"not done in {cap:g} s"
    verdict, seconds, float_seconds, size = json.loads(output)
    ratio = math.ceil(seconds / float_seconds)
    return (
        f"{verdict} {seconds:.1f} s ({ratio}x PIQP), {size:.1f} MB proof, {megabytes:.0f} MB peak"
    )


def tally(family: str, seeds: int) -> str:
    """The verdicts on the right answer and on the answer to another q, with the longest time."""
    counts: Counter[str] = Counter()
    longest = 0.0
    for seed in range(seeds):
        data = field.make(family, seed)
        problem, x = field.problem_of(data), field.float_answer(data)[0]
        other = field.float_answer(field.with_another_q(data, seed))[0]
        counts["backward " + xl.certify(problem, x, criterion="backward").verdict] += 1
        counts["other q " + xl.certify(problem, other, criterion="backward").verdict] += 1
        start = time.perf_counter()
        audit = xl.certify(problem, x)
        longest = max(longest, time.perf_counter() - start)
        excused = ", not to blame" if "not to blame" in audit.reason else ""
        counts[f"forward {audit.verdict}{excused}"] += 1
    return f"{dict(counts)}; longest forward {longest:.1f} s"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("families", nargs="*", default=list(field.FAMILIES))
    parser.add_argument("--scale", type=int, default=1)
    parser.add_argument("--cap", type=float, default=60, help="seconds for each process")
    parser.add_argument("--only", choices=["backward", "forward", "earlier"])
    parser.add_argument("--seeds", type=int, help="count the verdicts on so many seeds instead")
    arguments = parser.parse_args()
    if arguments.seeds:
        for family in arguments.families:
            print(f"{family}: {tally(family, arguments.seeds)}", flush=True)
        return
    with tree_at(FIRST_RELEASE) as earlier:
        runs = {
            "backward": (ROOT, {"criterion": "backward"}),
            "forward": (ROOT, {}),
            "earlier": (earlier, {}),
        }
        for family in arguments.families:
            for name, (tree, options) in runs.items():
                if arguments.only in (None, name):
                    outcome = timed(tree, family, arguments.scale, options, arguments.cap)
                    print(f"{family:26} {name:9} {outcome}", flush=True)


if __name__ == "__main__":
    main()

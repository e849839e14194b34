"""Weakens the checker's conditions one at a time. For each mutant, a test must fail.

A mutant drops one call of `require`, or one side of an `and` within it, or makes one strict
comparison within it weak.
"""

from __future__ import annotations

import ast
import copy
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

ROOT = Path(__file__).parents[1]
_WEAKER = {ast.Lt: ast.LtE, ast.Gt: ast.GtE}


def weakenings(condition: ast.expr) -> Iterator[ast.expr]:
    yield ast.Constant(True)
    if isinstance(condition, ast.BoolOp) and isinstance(condition.op, ast.And):
        for k in range(len(condition.values)):
            yield ast.BoolOp(
                ast.And(), [ast.Constant(True), *condition.values[:k], *condition.values[k + 1 :]]
            )
    for k, node in enumerate(ast.walk(condition)):
        if isinstance(node, ast.Compare) and type(node.ops[-1]) in _WEAKER:
            mutant = copy.deepcopy(condition)
            list(ast.walk(mutant))[k].ops[-1] = _WEAKER[type(node.ops[-1])]()
            yield mutant


def main() -> int:
    tree = ast.parse((ROOT / "exactlcp" / "checker.py").read_text("utf-8"))
    calls = [
        n
        for n in ast.walk(tree)
        if isinstance(n, ast.Call) and getattr(n.func, "id", "") == "require"
    ]
    command = [
        sys.executable,
        "-B",
        "-m",
        "pytest",
        "-qx",
        "tests/test_checker.py",
        "-k",
        "is_refused",
    ]
    mutants = survivors = 0
    with tempfile.TemporaryDirectory() as scratch:
        for name in ("exactlcp", "tests", "benchmarks"):
            shutil.copytree(
                ROOT / name, Path(scratch, name), ignore=shutil.ignore_patterns("__pycache__")
            )
        shutil.copy(ROOT / "pyproject.toml", scratch)

        def tests_pass() -> bool:
            Path(scratch, "exactlcp", "checker.py").write_text(ast.unparse(tree), "utf-8")
            return not subprocess.run(command, cwd=scratch, capture_output=True).returncode

        if not tests_pass():
            raise SystemExit("the tests fail on the checker as it is")
        for call in calls:
            original = call.args[0]
            for call.args[0] in weakenings(original):
                mutants += 1
                if tests_pass():
                    survivors += 1
                    print(f"SURVIVED at line {call.lineno}: {ast.unparse(call)}", flush=True)
            call.args[0] = original
    print(f"{len(calls)} conditions, {mutants} mutants, {survivors} survived")
    return int(bool(survivors))


if __name__ == "__main__":
    sys.exit(main())

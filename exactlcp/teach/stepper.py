"""Pivoting by hand. The method itself runs, and is replayed up to the last pivot chosen."""

from __future__ import annotations

import unicodedata
from dataclasses import dataclass, replace
from typing import Any

from exactlcp.base.display import Displayable
from exactlcp.base.messages import quoted
from exactlcp.engine import ratio
from exactlcp.engine import run as engine
from exactlcp.engine.run import Move, Reason
from exactlcp.engine.tableau import Tableau
from exactlcp.errors import InputError
from exactlcp.model.lcp import LCP
from exactlcp.model.problems import Problem
from exactlcp.model.qp import QP
from exactlcp.present import document_of
from exactlcp.present.document import Document, Heading, Paragraph, plain
from exactlcp.solving.paths import Path
from exactlcp.solving.results import Result
from exactlcp.solving.solver import execute
from exactlcp.teach import tableaux
from exactlcp.teach.commentary import commentary, why_it_enters
from exactlcp.teach.explanation import BEALE, Explanation, Recorder, Step, teaching_options

_GREEK = {"mu": "μ", "nu": "ν", "1-mu": "1-μ", "1-nu": "1-ν"}
_RESTARTED = (
    "The ties chosen by hand led to {}, so the method was run again from its first tableau with "
    "the lexicographic rule."
)


class _Paused(Exception):
    def __init__(self, tableau: Tableau, move: Move) -> None:
        self.tableau, self.move = tableau, move


@dataclass(frozen=True, repr=False)
class Advice:
    """The pivot that the method would take. `leaving` is None on a ray."""

    entering: str
    leaving: str | None
    reason: str

    def __repr__(self) -> str:
        return self.reason


def _typed(name: str) -> str:
    """z¹₂ as z1_2, and x′ as x'."""
    name = "".join(f"{c}_" if c in "¹²" else c for c in name)
    return unicodedata.normalize("NFKC", name.replace("′", "'").replace("⁻", "-"))


class Stepper(Displayable):
    """Replays any legal sequence of pivots; an illegal one raises InputError with the reason.

    Variables go by the names in the tableau; z1_2 also stands for z¹₂, and mu for μ.
    """

    def __init__(self, problem: Problem, method: str = "auto", **options: Any) -> None:
        if method == "auto" and isinstance(problem, LCP | QP):
            method = "simplex" if isinstance(problem, QP) and problem.is_linear else "lemke"
        self.problem = problem
        self._options = teaching_options(method, options)
        self._script: list[tuple[int, int | None]] = []
        self._replay(finishing=False)

    def _replay(self, finishing: bool, notes: tuple[str, ...] = ()) -> None:
        script = iter([] if notes else self._script)

        def pilot(t: Tableau, move: Move) -> tuple[int, int | None] | None:
            chosen = next(script, None)
            if chosen is None and not finishing:
                raise _Paused(t, move)
            return chosen

        options = replace(self._options, tie_rule="lexicographic")
        self._recorder, self._notes = Recorder(400, "lexicographic"), notes
        self._paused: _Paused | None = None
        self._finished = finishing
        self.result: Result | Path | None = None
        try:
            self.result = execute(self.problem, options, options.run(self._recorder, pilot))
        except _Paused as paused:
            self._paused = paused

    @property
    def done(self) -> bool:
        """Whether the method has ended; `result` then holds its checked result."""
        return self._paused is None

    @property
    def step(self) -> Step | None:
        """The present basis. None only if the problem was decided without a tableau."""
        if self._paused is None:
            return next(reversed((*self._recorder.head, *self._recorder.tail)), None)
        now = engine.Step(self._paused.move.phase, self._paused.tableau)
        return Step(self._recorder.pivots, now, self._options.tie_rule)

    @property
    def values(self) -> dict[str, Any]:
        """The basic variables, by name."""
        return {} if self.step is None else self.step.values

    def _now(self) -> tuple[Tableau, Move]:
        if self._paused is None:
            raise InputError("the method has ended: see .result, or undo a pivot")
        return self._paused.tableau, self._paused.move

    def _variable(self, name: Any) -> int:
        t, _ = self._now()
        visible = {t.names[j]: j for j in range(len(t.names)) if j not in t.hidden}
        spellings = {_typed(text): j for text, j in visible.items()}
        spellings |= {word: visible[letter] for word, letter in _GREEK.items() if letter in visible}
        found = (spellings | visible).get(str(name))
        if found is None:
            listed = ", ".join(_typed(text) for text, j in visible.items() if j not in t.totals)
            raise InputError(f"{quoted(str(name))} is not in this tableau, which has {listed}")
        return found

    def candidates(self) -> list[str]:
        """The variables that the method could bring in.

        In Wolfe's short form, `pivot` also takes an admissible one that leaves ΣZ as it is.
        """
        return (
            []
            if self._paused is None
            else [self._now()[0].names[j] for j in self._now()[1].options]
        )

    def barred(self) -> list[str]:
        """The variables that may not enter because their complement is basic."""
        return (
            []
            if self._paused is None
            else [self._now()[0].names[j] for j in tableaux.barred(*self._now())]
        )

    def _entering(self, name: Any) -> int:
        (t, move), c = self._now(), self._variable(name)
        if c in move.options or c in move.neutral:
            return c
        if c in t.row_of:
            why = "it is basic already"
        elif move.pairs.get(c) in t.row_of:
            why = f"its complement {t.names[move.pairs[c]]} is basic"
        elif move.objective is None:
            why = plain(why_it_enters(t, move, move.entering)).rstrip(".")
        elif move.reason is Reason.FREE and t.is_zero(move.objective):
            why = "only the unrestricted variables have still to enter in this phase"
        elif t.rows[t.row_of[move.objective]].get(c, 0) > 0:
            why = "it is held at 0 in this phase"
        else:
            why = f"it would not improve {tableaux.label(t, move.objective)}"
        raise InputError(
            f"{t.names[c]} cannot enter: {why}. Candidates: {', '.join(self.candidates())}"
        )

    def ratios(self, entering: Any) -> dict[str, Any]:
        """The ratio of each basic variable that limits the entering one. Empty on a ray."""
        (t, move), c = self._now(), self._entering(entering)
        rows = ratio.blocking(t, c, move.sign(c)) if move.row is None else [move.row]
        return {t.names[t.basis[i]]: tableaux.ratio_in(t, i, c, t.order[0]) for i in rows}

    def _ruled(self, c: int) -> int | None:
        t, move = self._now()
        tied = move.tied_rows(t, c)
        return ratio.settle(t, tied, c, self._options.tie_rule, move.prefer) if tied else None

    def _leaving(self, c: int, name: Any) -> int:
        (t, move), j = self._now(), self._variable(name)
        tied = move.tied_rows(t, c)
        if t.row_of.get(j) in tied:
            return t.row_of[j]
        first = " or ".join(t.names[t.basis[i]] for i in tied)
        if j not in t.row_of:
            why = "it is not basic"
        elif j in t.free:
            why = "it is unrestricted in sign, so it never leaves"
        elif move.row is not None:
            why = f"this pivot must remove {first}"
        elif t.row_of[j] not in ratio.blocking(t, c, move.sign(c)):
            why = f"its entry under {t.names[c]} is 0 or of the wrong sign, so it has no ratio"
        else:
            mine, least = (
                tableaux.shown(tableaux.ratio_in(t, i, c, t.order[0]))
                for i in (t.row_of[j], tied[0])
            )
            why = (
                f"its ratio is {plain(mine)}, but that of {first} is {plain(least)}, so a "
                "value would be negative"
            )
        raise InputError(f"{t.names[j]} cannot leave: {why}")

    def pivot(self, entering: Any, leaving: Any = None) -> Stepper:
        """Pivot. Without `leaving`, the ratio test and the tie rule choose it."""
        c = self._entering(entering)
        self._script.append((c, self._ruled(c) if leaving is None else self._leaving(c, leaving)))
        self._replay(finishing=False)
        return self

    def undo(self) -> Stepper:
        """Take back the last pivot, or `finish`."""
        if not self._finished:
            if not self._script:
                raise InputError("there is no pivot to undo")
            self._script.pop()
        self._replay(finishing=False)
        return self

    def hint(self) -> Advice:
        t, move = self._now()
        c, row = move.entering, self._ruled(move.entering)
        blocks = commentary(engine.Step(move.phase, t, move, c, row), self._options.tie_rule)
        lines = [line for block in blocks for line in getattr(block, "lines", [block])]
        return Advice(
            t.names[c], None if row is None else t.names[t.basis[row]], "\n".join(map(plain, lines))
        )

    def finish(self) -> Result | Path:
        """Run to the end from here, by the lexicographic rule."""
        if not self.done:
            self._replay(finishing=True)
            assert self.result is not None
            # From a basis off its own path, Lemke's algorithm can run in a loop, or run backwards.
            if self._script and self.result.status in ("cycled", "ray"):
                outcome = (
                    "a loop" if self.result.status == "cycled" else "a ray that proves nothing"
                )
                self._replay(finishing=True, notes=(_RESTARTED.format(outcome),))
        assert self.result is not None
        return self.result

    def explanation(self) -> Explanation:
        """The worked solution with the pivots chosen so far, finished if it is not yet."""
        return (
            self._recorder.explanation(result, self._notes)
            if (result := self.result)
            else self._finished_copy()
        )

    def _finished_copy(self) -> Explanation:
        self.finish()
        found = self.explanation()
        self.undo()
        return found


@document_of.register(Stepper)
def _word_stepper(stepper: Stepper) -> Document:
    step = stepper.step
    document = [] if step is None else document_of(step)
    if stepper.result is not None:
        return document + document_of(stepper.result)
    t, move = stepper._now()
    document[0] = Heading(f"Basis {stepper._recorder.pivots} ({move.phase})", 3)
    if step is not None and step._has_delta:
        document.insert(0, Paragraph(BEALE))
    return [*document, Paragraph("Candidates to enter: ", tableaux.names(t, move.options), ".")]

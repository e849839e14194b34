"""The worked solution: the steps that the engine really took."""

from __future__ import annotations

from collections import deque
from dataclasses import dataclass
from functools import cached_property
from itertools import groupby
from typing import Any

from exactlcp.base.display import Displayable
from exactlcp.base.linear import Vector
from exactlcp.base.messages import counted, quoted
from exactlcp.engine import run as engine
from exactlcp.engine.infinitesimal import PerturbedTableau
from exactlcp.errors import InputError
from exactlcp.methods import search
from exactlcp.model.problems import Problem
from exactlcp.present import document_of
from exactlcp.present.document import Cell, Document, Heading, Name, Paragraph, Table
from exactlcp.present.values import MEANINGS
from exactlcp.solving.options import Options
from exactlcp.solving.paths import Path
from exactlcp.solving.results import Result
from exactlcp.solving.solver import execute
from exactlcp.teach import conditions, pictures, tableaux
from exactlcp.teach.commentary import commentary
from exactlcp.teach.proofs import proof

TITLES = {
    "lemke": "Lemke's algorithm",
    "search": "Lemke's algorithm, then a search",
    "simplex": "The simplex method",
    "wolfe-short": "Wolfe's short form",
    "wolfe-long": "Wolfe's long form",
}
BEALE = (
    "The short form has stalled with ΣZ positive. That proves nothing when the objective is flat "
    "in some direction. Following Beale, we add δ/2 times the squares of some nonbasic variables "
    "to it, which makes it strictly convex, for an infinitesimal δ > 0. The basis stays as it is. "
    "The answer is the limit as δ falls to 0."
)
_MOST_CELLS = 5000  # of a tableau that is shown


@dataclass(frozen=True, repr=False, eq=False)
class Step(Displayable):
    """A basis, with the pivot that leads away from it; it displays as its tableau.

    `number` counts the pivots before it. `entering` is None on the last tableau of a phase, and
    `leaving` is None then and on a ray.
    """

    number: int
    _step: engine.Step
    _rule: str

    @property
    def phase(self) -> str:
        return self._step.phase

    @property
    def entering(self) -> str | None:
        c = self._step.entering
        return None if c is None else self._step.tableau.names[c]

    @property
    def leaving(self) -> str | None:
        t, row = self._step.tableau, self._step.row
        return None if row is None else t.names[t.basis[row]]

    @property
    def values(self) -> dict[str, Any]:
        """The basic variables' values. In Beale's perturbation they are functions of δ."""
        t = self._step.tableau
        return {t.names[j]: a for j, a in tableaux.basic_values(t).items() if j not in t.totals}

    @property
    def _has_delta(self) -> bool:
        return isinstance(self._step.tableau, PerturbedTableau)

    @property
    def _label(self) -> str:
        return f"{self.number}{' with δ' * self._has_delta}"


@document_of.register(Step)
def _word_step(step: Step) -> Document:
    t = step._step.tableau
    large = len(t.rows) * len(t.names) > _MOST_CELLS
    table = (
        Paragraph("(This tableau is too large to show.)") if large else tableaux.table(step._step)
    )
    return [
        Heading(f"Basis {step._label}", 3),
        table,
        *commentary(step._step, step._rule),
    ]


class Recorder:
    """Keeps the first steps and the last few, so that a long run takes no more memory."""

    def __init__(self, most: int, rule: str) -> None:
        self.rule, self.room, self.count, self.pivots = rule, most - most // 4, 0, 0
        self.head: list[Step] = []
        self.tail: deque[Step] = deque(maxlen=most // 4)

    def __call__(self, step: engine.Step) -> None:
        if step.phase == search.PHASE:
            return
        rule = "lexicographic" if isinstance(step.tableau, PerturbedTableau) else self.rule
        (self.head if len(self.head) < self.room else self.tail).append(
            Step(self.pivots, step, rule)
        )
        self.count += 1
        self.pivots += step.row is not None

    def explanation(self, result: Result | Path, notes: tuple[str, ...] = ()) -> Explanation:
        steps = (*self.head, *self.tail)
        return Explanation(result, steps, self.count - len(steps), len(self.head), notes)


@dataclass(frozen=True, repr=False, eq=False)
class Explanation(Displayable):
    """The problem, its optimality conditions, every tableau, the result and its proof."""

    result: Result | Path
    steps: tuple[Step, ...]
    omitted: int  # steps left out of the middle of a long run
    _gap: int  # where they would stand
    _notes: tuple[str, ...] = ()

    @cached_property
    def _setting(self) -> conditions.Setting:
        return conditions.setting(self.result.problem, self.result.method)

    def _points(self) -> list[tuple[int, Vector]]:
        """The stated x at each basis, for the picture."""
        at = self._setting.point
        if at is None:
            return []
        points = ((step.number, at(step._step.tableau)) for step in self.steps)
        return [(number, x) for number, x in points if x is not None]

    def _compact_table(self) -> Table:
        """One line of values a basis, as in Wolfe's section 4."""
        lines: dict[tuple[str, frozenset[str]], dict[str, Cell]] = {}
        order: dict[str, tuple[bool, int]] = {}
        for step in self.steps:
            t = step._step.tableau
            values = tableaux.basic_values(t)
            order |= {tableaux.label(t, j): (j in t.totals, j) for j in values}
            line = lines.setdefault((step._label, frozenset(step.values)), {})
            line |= {tableaux.label(t, j): tableaux.shown(a) for j, a in values.items()}
        columns = sorted(order, key=order.__getitem__)
        rows = [
            [number, *(line.get(name, "") for name in columns)]
            for (number, _), line in lines.items()
        ]
        return Table(["basis", *map(Name, columns)], rows)

    def _pivots(self) -> Document:
        document: Document = []
        position, perturbed = 0, False
        for phase, group in groupby(self.steps, key=lambda step: step.phase):
            steps = list(group)
            if steps[0]._has_delta and not perturbed:
                document.append(Paragraph(BEALE))
                perturbed = True
            document.append(Heading(phase[0].upper() + phase[1:]))
            for step in steps:
                if self.omitted and position == self._gap:
                    left_out = counted(self.omitted, "step")
                    document.append(
                        Paragraph(f"({left_out} are left out here; max_steps shows more.)")
                    )
                document += document_of(step)
                position += 1
        if self.result.status == "cycled" and self.steps:
            last = self.steps[-1]
            cycle = (self.result.certificate or {})["cycle"]["pivots"]
            document.append(
                Paragraph(f"Basis {last.number} is basis {last.number - len(cycle)} again.")
            )
        return document

    def _outcome(self) -> Document:
        """The result in a sentence, without what the proof is about to say."""
        result = self.result
        meaning = MEANINGS.get(result.status, "a solution has been found")
        pivots = counted(result.pivots, "pivot")
        opening = Paragraph(f"After {pivots} the status is {result.status}: {meaning}.")
        has_values = result.status in ("optimal", "solved", "kkt_point", "limit")
        return [opening, *(document_of(result)[1:] if has_values else [])]


@document_of.register(Explanation)
def _word_explanation(explanation: Explanation) -> Document:
    result, problem = explanation.result, explanation.result.problem
    title = TITLES[result.method]
    document: Document = [Heading(title, 1), Heading("The problem"), *document_of(problem)]
    if explanation.steps:
        document += [
            Heading(
                "The standard form" if result.method == "simplex" else "The optimality conditions"
            ),
            *explanation._setting.document,
            *explanation._pivots(),
        ]
    document += [Paragraph(note) for note in explanation._notes]
    if len(explanation.steps) > 1 and len(explanation.steps[0].values) <= 60:
        document += [Heading("The values at each basis"), explanation._compact_table()]
    document += [Heading("The result"), *explanation._outcome(), *pictures.blocks(explanation)]
    if result.certificate is not None:
        document += [
            Heading("The proof" if result.decided else "The evidence"),
            *document_of(proof(result)),
        ]
    return document


def teaching_options(method: str, options: dict[str, Any]) -> Options:
    chosen = Options.of({"method": method, **options})
    if method in ("guided", "search"):
        raise InputError(
            f"{method!r} has no tableaux to show; use 'lemke', 'wolfe-short', 'wolfe-long' or "
            "'simplex'. exactlcp.proof shows the proof of any result"
        )
    return chosen


def explain(
    problem: Problem, method: str = "auto", *, max_steps: int = 40, **options: Any
) -> Explanation:
    """Solve, and show the work. A run of more than `max_steps` tableaux loses its middle.

    The options are those of `solve`.
    """
    if type(max_steps) is not int or max_steps < 4:
        raise InputError(f"max_steps must be a whole number, 4 or more, not {quoted(max_steps)}")
    chosen = teaching_options(method, options)
    recorder = Recorder(max_steps, chosen.tie_rule)
    return recorder.explanation(execute(problem, chosen, chosen.run(recorder)))

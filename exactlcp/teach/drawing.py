"""Draws with matplotlib. Positions are floats; every label is exact."""

from __future__ import annotations

import math
from collections.abc import Sequence
from itertools import combinations, groupby, pairwise
from typing import Any

import matplotlib
import numpy as np
from matplotlib.figure import Figure

from exactlcp.applications.portfolios import Frontier
from exactlcp.base.decimals import decimal
from exactlcp.base.gmp import mpq
from exactlcp.base.linear import Vector, along, dense, dot, times
from exactlcp.base.rationals import ONE, ZERO
from exactlcp.model.qp import QP, objective_at
from exactlcp.present.document import printable
from exactlcp.solving.paths import Path, Piece
from exactlcp.teach.pictures import encoded, plane_of

Point = tuple[mpq, mpq]
HalfPlane = tuple[mpq, mpq, mpq]  # a s + b t <= c
_BOX = {"boxstyle": "round,pad=0.15", "facecolor": "white", "edgecolor": "none", "alpha": 0.85}
_ACCENT = "#c0392b"


def _label(value: mpq) -> str:
    return (str(value) if len(str(value)) <= 13 else f"≈{decimal(value, 4)}").replace("-", "−")


def _float(value: mpq) -> float:
    if abs(value) > 10**100:
        raise OverflowError
    return float(value)


class _Plane:
    """x = origin + s first + t second, where s and t are two of the variables."""

    def __init__(self, qp: QP) -> None:
        self.qp, self.equality, n = qp, plane_of(qp), len(qp.q)
        self.axes, self.origin = [0, 1], dense((), n)
        self.spans = [dense([(j, ONE)], n) for j in self.axes]
        if self.equality is not None and self.equality >= 0:
            row = dict(qp.rows[self.equality])
            last = max(row)
            self.axes = [j for j in range(3) if j != last]
            self.origin = dense([(last, qp.lower[self.equality] / row[last])], n)
            self.spans = [
                dense([(j, ONE), (last, -row.get(j, ZERO) / row[last])], n) for j in self.axes
            ]

    def lift(self, s: mpq, t: mpq) -> Vector:
        return along(along(self.origin, s, self.spans[0]), t, self.spans[1])

    def drop(self, x: Vector) -> Point | None:
        point = x[self.axes[0]], x[self.axes[1]]
        return point if self.lift(*point) == x else None

    def half_planes(self) -> list[HalfPlane]:
        qp = self.qp
        start, a, b = (times(qp.rows, v) + v for v in (self.origin, *self.spans))
        return [
            (sign * a[k], sign * b[k], sign * (limit - start[k]))
            for sign, limits in ((-1, qp.lower + qp.lb), (1, qp.upper + qp.ub))
            for k, limit in enumerate(limits)
            if limit is not None and (a[k] or b[k] or sign * (limit - start[k]) < 0)
        ]


def _clipped(polygon: list[Point], planes: list[HalfPlane]) -> list[Point]:
    for a, b, c in planes:
        kept = []
        for p, q in zip(polygon, polygon[1:] + polygon[:1], strict=True):
            here, there = (c - a * s - b * t for s, t in (p, q))
            kept += [p] * (here >= 0)
            if here * there < 0:
                share = here / (here - there)
                kept.append((p[0] + share * (q[0] - p[0]), p[1] + share * (q[1] - p[1])))
        polygon = kept
    return polygon


def _window(points: list[Point], planes: list[HalfPlane]) -> list[tuple[mpq, mpq]]:
    """Around the points and the region's vertices; if it has none, around where the lines cross."""
    crossings = [
        ((c * e - b * f) / det, (a * f - c * d) / det)
        for (a, b, c), (d, e, f) in combinations(planes[:40], 2)
        if (det := a * e - b * d)
    ]
    vertices = [p for p in crossings if all(a * p[0] + b * p[1] <= c for a, b, c in planes)]
    feet = [(a * c / (a * a + b * b), b * c / (a * a + b * b)) for a, b, c in planes if a or b]
    shown = points + (vertices or crossings + feet) or [(ZERO, ZERO)]
    spans = [max(values) - min(values) for values in zip(*shown, strict=True)]
    pads = [(span or max(spans) or mpq(4)) * mpq(3, 10) for span in spans]
    return [
        (min(v) - pad, max(v) + pad) for v, pad in zip(zip(*shown, strict=True), pads, strict=True)
    ]


def _annotate(axes: Any, marks: Sequence[tuple[float, float, str]]) -> None:
    """Put each label in the first place beside its point that is inside and clear of the others."""
    axes.figure.draw_without_rendering()
    frame, taken = axes.get_window_extent(), list[Any]()
    spots = [(dx, dy) for dy in (7, -15, 20, -28) for dx in (7, -7)]
    for x, y, text in marks:
        for dx, dy in spots:
            note = axes.annotate(
                text, (x, y), (dx, dy), textcoords="offset points",
                ha="left" if dx > 0 else "right", fontsize=9, bbox=_BOX, zorder=6, in_layout=False,
            )  # fmt: skip
            box = note.get_window_extent().padded(2)
            inside = frame.contains(box.x0, box.y0) and frame.contains(box.x1, box.y1)
            if inside and not any(box.overlaps(other) for other in taken):
                taken.append(box)
                break
            note.remove()


def _line_labels(qp: QP, plane: _Plane, corners: list[Point]) -> list[tuple[float, float, str]]:
    """Each constraint's name, near one end of its line."""
    marks = []
    start, a, b = (times(qp.rows, v) for v in (plane.origin, *plane.spans))
    for k, name in enumerate(qp.constraints[:12]):
        for level in {qp.lower[k], qp.upper[k]} - {None} if a[k] or b[k] else ():
            line = (a[k], b[k], level - start[k])
            if ends := _clipped(corners, [line, (-line[0], -line[1], -line[2])]):
                s, t = ((7 * p + q) / 8 for p, q in zip(max(ends), min(ends), strict=True))
                marks.append((_float(s), _float(t), printable(name)))
    return marks


def _region(
    axes: Any, qp: QP, trail: list[tuple[str, Vector]], best: Vector | None, ray: Any
) -> list[Any]:
    plane = _Plane(qp)
    planes = plane.half_planes()
    stops = [(name, p) for name, x in trail if (p := plane.drop(x)) is not None]
    ends = [plane.drop(x) for x in (best, ray and ray[0]) if x]
    if ray and ends[0] and (tip := plane.drop(along(ray[0], 1, ray[1]))):
        # As long as half the picture would be without it.
        frame = _window([p for _, p in stops] + [ends[0]], planes)
        moves = zip(frame, ends[0], tip, strict=True)
        length = min((high - low) / abs(b - a) for (low, high), a, b in moves if a != b) / 2
        ends.append(plane.drop(along(ray[0], length, ray[1])))
    (s0, s1), (t0, t1) = _window([p for _, p in stops] + [p for p in ends if p], planes)
    corners = [(s0, t0), (s1, t0), (s1, t1), (s0, t1)]
    for a, b, c in planes:
        line = [tuple(map(_float, p)) for p in _clipped(corners, [(a, b, c), (-a, -b, -c)])]
        axes.plot(*zip(*line, strict=True), color="#8497ab", linewidth=0.8)
    if region := [tuple(map(_float, p)) for p in _clipped(corners, planes)]:
        axes.fill(
            *zip(*region, strict=True), facecolor="#d7e6f5", edgecolor="#2c5d8f", linewidth=1.8
        )
    for a, b, c in [] if region else planes:  # Shade what each limit forbids; that is everything.
        if forbidden := [tuple(map(_float, p)) for p in _clipped(corners, [(-a, -b, -c)])]:
            axes.fill(*zip(*forbidden, strict=True), color=_ACCENT, alpha=0.08, linewidth=0)
    grid = [[lo + (hi - lo) * k / 80 for k in range(81)] for lo, hi in ((s0, s1), (t0, t1))]
    heights = np.array(
        [[_float(objective_at(qp, plane.lift(s, t))) for s in grid[0]] for t in grid[1]]
    )
    levels = np.unique(np.quantile(heights, np.linspace(0.03, 0.97, 9) ** 1.5))
    mesh = [list(map(_float, line)) for line in grid]
    if heights.min() < heights.max():
        axes.contour(*mesh, heights, levels, colors="#999999", linewidths=0.6, linestyles="dashed")
        if (
            best is not None
            and heights.min() < (level := _float(objective_at(qp, best))) < heights.max()
        ):
            axes.contour(
                *mesh, heights, [level], colors="#555555", linewidths=1, linestyles="solid"
            )
    arrow = {"arrowstyle": "-|>", "color": _ACCENT, "linewidth": 1.6, "shrinkA": 3, "shrinkB": 3}
    route = [p for p, _ in groupby(p for _, p in stops)]
    for p, q in [*pairwise(route), *([ends[-2:]] if ray else [])]:
        axes.annotate(
            "", tuple(map(_float, q or ())), tuple(map(_float, p or ())), arrowprops=arrow, zorder=4
        )
    labels: dict[Point, dict[str, None]] = {p: {} for p in ends[:1] if p}
    for name, p in stops:
        labels.setdefault(p, {})[name] = None
    marks = []
    for p, names in labels.items():
        is_best = best is not None and p == ends[0]
        axes.plot(
            *map(_float, p),
            "*" if is_best else "o",
            color=_ACCENT,
            markersize=14 if is_best else 5,
            zorder=5,
        )
        listed = ", ".join(names) if len(names) <= 4 else f"{[*names][0]} … {[*names][-1]}"
        lead = ("basis " if listed[:1].isdigit() else "") + listed + ": " * bool(names)
        marks.append((*map(_float, p), f"{lead}({', '.join(map(_label, plane.lift(*p)))})"))
    if ray and ends[-1]:
        marks.append((*map(_float, ends[-1]), "unbounded"))
    marks += _line_labels(qp, plane, corners)
    names_shown = [printable(name) for name in qp.variables]
    axes.set(
        xlim=mesh[0][::80],
        ylim=mesh[1][::80],
        xlabel=names_shown[plane.axes[0]],
        ylabel=names_shown[plane.axes[1]],
    )
    where = ""
    if len(qp.q) == 3:
        where = f" in the plane of {printable(qp.constraints[plane.equality or 0])}"
    where += "" if best is None else f"; objective {_label(objective_at(qp, best))} at the star"
    axes.set_title(
        ("Feasible region" if region else "No feasible point (forbidden sides shaded)") + where,
        fontsize=11,
    )
    return marks


def _reach(path: Path) -> mpq:
    return max(path.breakpoints, default=ZERO) * mpq(3, 2) or ONE


def _solved(path: Path) -> list[tuple[Piece, mpq]]:
    """The optimal pieces, each with an end that fits the picture."""
    return [
        (p, _reach(path) if p.end is None else p.end) for p in path.pieces if p.status == "optimal"
    ]


def _x(piece: Piece, lam: mpq) -> Vector:
    return along(piece.x, lam, piece.rate or ())


def _curves(left: Any, right: Any, path: Path) -> None:
    names, pieces = path.problem.variables, _solved(path)
    moving = [
        j
        for j in range(len(names))
        if len(names) <= 10 or any(p.x[j] or (p.rate or ())[j] for p, _ in pieces)
    ]
    for k, j in enumerate(moving):
        lams = [v for p, end in pieces for v in (_float(p.start), _float(end), math.nan)]
        values = [
            v
            for p, end in pieces
            for v in (_float(_x(p, p.start)[j]), _float(_x(p, end)[j]), math.nan)
        ]
        style = ("-", "--", "-.")[k % 3]
        left.plot(
            lams, values, style, marker=".", label=f" {printable(names[j])}"
        )  # A leading _ would hide it.
    if 0 < len(moving) <= 10:
        left.legend(fontsize=9)
    for piece, end in pieces:
        lams = np.linspace(_float(piece.start), _float(end), 40)
        values = np.polyval([_float(c) for c in reversed(piece.objective or ())], lams)
        right.plot(lams, values, color="#2c5d8f", marker=".", markevery=[0])
    ticks, reach = [ZERO], _reach(path)
    for lam in path.breakpoints:  # as many exact labels as fit
        ticks += [lam] * (lam - ticks[-1] > reach / 22)
    for axes, title in ((left, "x(λ)"), (right, "F(λ)")):
        for lam in path.breakpoints:
            axes.axvline(_float(lam), color="#bbbbbb", linewidth=0.7, zorder=0)
        for gap in (p for p in path.pieces if p.status == "unbounded"):
            start, end = _float(gap.start), _float(reach if gap.end is None else gap.end)
            axes.axvspan(start, end, color="#eeeeee", zorder=0)
            axes.text(
                (start + end) / 2,
                0.5,
                "unbounded",
                rotation=90,
                ha="center",
                va="center",
                transform=axes.get_xaxis_transform(),
            )
        texts = [_label(lam) for lam in ticks]
        axes.set_xticks([*map(_float, ticks)], texts, rotation=90 * (max(map(len, texts)) > 3))
        axes.set(xlim=(-0.02 * _float(reach), _float(reach)), xlabel="λ")
        axes.set_title(title, fontsize=11)


def _frontier(axes: Any, frontier: Frontier) -> list[Any]:
    path = frontier.path
    for piece, end in _solved(path):
        points = [_x(piece, piece.start + (end - piece.start) * k / 30) for k in range(31)]
        risks = [math.sqrt(max(0, _float(dot(times(path.problem.qp.P, x), x)))) for x in points]
        axes.plot(risks, [-_float(dot(path.problem.direction, x)) for x in points], color="#2c5d8f")
    marks = [
        (math.sqrt(max(0, _float(c.variance))), _float(c.mean), f"{k}: mean {_label(c.mean)}")
        for k, c in enumerate(frontier.corners, 1)
    ]
    axes.plot([m[0] for m in marks], [m[1] for m in marks], "o", color=_ACCENT, markersize=5)
    axes.margins(0.15)
    axes.set(xlabel="standard deviation", ylabel="mean")
    axes.set_title("Efficient frontier", fontsize=11)
    return marks


def _scene(subject: Any) -> tuple[QP, list[tuple[str, Vector]], Vector | None, Any]:
    """The problem whose contours are drawn, the points visited, the optimum, and a ray."""
    outcome = getattr(subject, "result", subject)
    if isinstance(outcome, QP):
        return outcome, [], None, None
    if isinstance(outcome, Path):
        trail = [
            (f"λ = {_label(lam)}", _x(p, lam))
            for p, end in _solved(outcome)
            for lam in (p.start, end)
        ]
        return outcome.problem.at(_solved(outcome)[0][0].start), trail, None, None
    trail = [(str(number), x) for number, x in subject._points()] if subject is not outcome else []
    return outcome.problem, trail, outcome.x, outcome.point and (outcome.point, outcome.ray)


class _Shown(Figure):  # type: ignore[misc]
    """Displays in a notebook even if pyplot has never been used there."""

    def _repr_png_(self) -> bytes:
        return encoded(self, "png")


def figure(subject: Any, panels: list[str]) -> Figure:
    count = len(panels) + ("curves" in panels)
    with matplotlib.rc_context(
        {"text.parse_math": False, "text.usetex": False}
    ):  # Names stay text.
        drawn = _Shown(
            figsize=(6.4, 4.8) if count == 1 else (4.6 * count, 4.2), layout="constrained"
        )
        axes = drawn.subplots(1, count, squeeze=False)[0]
        if "curves" in panels:
            _curves(axes[-2], axes[-1], getattr(subject, "result", subject))
        if panels[0] == "region":
            _annotate(axes[0], _region(axes[0], *_scene(subject)))
        elif panels[0] == "frontier":
            _annotate(axes[0], _frontier(axes[0], subject))
    return drawn

"""Draws the feasible region, the contours and the pivots. Every label is exact."""

from __future__ import annotations

from itertools import groupby, pairwise

import numpy as np
from matplotlib.axes import Axes

from exactlcp.base.gmp import mpq
from exactlcp.base.linear import along
from exactlcp.model.qp import objective_at
from exactlcp.present.document import printable
from exactlcp.teach.pictures.marks import ACCENT, BLUE, Mark, position
from exactlcp.teach.pictures.panels import Region, label
from exactlcp.teach.pictures.plane import Plane, Point, between, clipped, line_within, window

_GRID = 80  # steps each way at which the objective is sampled; enough for smooth contours
# The contours stand at these quantiles of the samples, closer together towards the lowest.
_LEVELS = np.linspace(0.03, 0.97, 9) ** 1.5
_MOST_NAMED = 12  # constraints; more names would hide the picture
_MOST_LISTED = 4  # bases in the label of one point
_NAME_AT = mpq(1, 8)  # of the way along a constraint's line, clear of the frame and the middle
_ARROW = {"arrowstyle": "-|>", "color": ACCENT, "linewidth": 1.6, "shrinkA": 3, "shrinkB": 3}


def _at(point: Point) -> tuple[float, float]:
    return position(point[0]), position(point[1])


def _outline(points: list[Point]) -> list[tuple[float, ...]]:
    return list(zip(*map(_at, points), strict=True))


class _Drawing:
    def __init__(self, axes: Axes, region: Region) -> None:
        self.axes, self.region = axes, region
        self.plane = plane = Plane(region.qp)
        self.sides = [side for _, side in plane.sides()]
        dropped = ((name, plane.drop(x)) for name, x in region.trail)
        self.stops = [(name, point) for name, point in dropped if point is not None]
        self.best = None if region.best is None else plane.drop(region.best)
        self.ray = self._ray()
        points = [point for _, point in self.stops] + self.ray
        self.window = window([*points, self.best] if self.best else points, self.sides)
        (left, right), (bottom, top) = self.window
        self.corners = [(left, bottom), (right, bottom), (right, top), (left, top)]

    def _ray(self) -> list[Point]:
        """The ray's start and its tip: as long as half the picture would be without it."""
        if self.region.ray is None:
            return []
        x, direction = self.region.ray
        start, ahead = self.plane.drop(x), self.plane.drop(along(x, 1, direction))
        if start is None or ahead is None:
            return []
        frame = window([point for _, point in self.stops] + [start], self.sides)
        moves = zip(frame, start, ahead, strict=True)
        length = min((high - low) / abs(to - at) for (low, high), at, to in moves if at != to)
        return [start, between(start, ahead, length / 2)]

    def limits(self) -> bool:
        """Draw the lines and the region. Returns whether there is a region."""
        for side in self.sides:
            line = line_within(self.corners, side)
            self.axes.plot(*_outline(line), color="#8497ab", linewidth=0.8)
        feasible = clipped(self.corners, self.sides)
        if feasible:
            self.axes.fill(*_outline(feasible), facecolor="#d7e6f5", edgecolor=BLUE, linewidth=1.8)
            return True
        for side in self.sides:  # Shade what each limit forbids; that is everything.
            forbidden = clipped(self.corners, [side.opposite()])
            if forbidden:
                self.axes.fill(*_outline(forbidden), color=ACCENT, alpha=0.08, linewidth=0)
        return False

    def contours(self) -> None:
        qp, best = self.region.qp, self.region.best
        across, up = (
            [low + (high - low) * k / _GRID for k in range(_GRID + 1)] for low, high in self.window
        )
        values = [[objective_at(qp, self.plane.lift((x, y))) for x in across] for y in up]
        heights = np.array([list(map(position, row)) for row in values])
        if heights.min() == heights.max():
            return
        surface = list(map(position, across)), list(map(position, up)), heights
        levels = np.unique(np.quantile(heights, _LEVELS))
        self.axes.contour(*surface, levels, colors="#999999", linewidths=0.6, linestyles="dashed")
        if best is None:
            return
        level = position(objective_at(qp, best))
        if heights.min() < level < heights.max():
            self.axes.contour(*surface, [level], colors="#555555", linewidths=1, linestyles="solid")

    def arrows(self) -> None:
        route = [point for point, _ in groupby(point for _, point in self.stops)]
        for start, end in [*pairwise(route), *pairwise(self.ray)]:
            self.axes.annotate("", _at(end), _at(start), arrowprops=_ARROW, zorder=4)

    def points(self) -> list[Mark]:
        first = [self.best] if self.best else self.ray[:1]
        visits: dict[Point, dict[str, None]] = {point: {} for point in first}
        for name, point in self.stops:
            visits.setdefault(point, {})[name] = None
        marks = []
        for point, names in visits.items():
            shape, size = ("*", 14) if point == self.best else ("o", 5)
            self.axes.plot(*_at(point), shape, color=ACCENT, markersize=size, zorder=5)
            coordinates = ", ".join(map(label, self.plane.lift(point)))
            marks.append(Mark(*_at(point), f"{_visits(list(names))}({coordinates})"))
        return marks + [Mark(*_at(tip), "unbounded") for tip in self.ray[1:]]

    def line_names(self) -> list[Mark]:
        """Each constraint's name, near one end of its line."""
        names, marks = self.region.qp.constraints[:_MOST_NAMED], []
        for k, side in sorted(self.plane.sides()):
            ends = line_within(self.corners, side) if k < len(names) else []
            if ends:
                point = between(max(ends), min(ends), _NAME_AT)
                marks.append(Mark(*_at(point), printable(names[k])))
        return list(dict.fromkeys(marks))  # An equality has two sides on one line.

    def frame(self, feasible: bool) -> None:
        qp, best = self.region.qp, self.region.best
        across, up = (printable(qp.variables[j]) for j in self.plane.axes)
        self.axes.set(xlim=_at(self.window[0]), ylim=_at(self.window[1]), xlabel=across, ylabel=up)
        title = "Feasible region" if feasible else "No feasible point (forbidden sides shaded)"
        if self.plane.equality is not None:
            title += f" in the plane of {printable(qp.constraints[self.plane.equality])}"
        if best is not None:
            title += f"; objective {label(objective_at(qp, best))} at the star"
        self.axes.set_title(title, fontsize=11)


def _visits(names: list[str]) -> str:
    """What comes before a point's coordinates: the bases, or the values of λ, that are at it."""
    if not names:
        return ""
    listed = ", ".join(names) if len(names) <= _MOST_LISTED else f"{names[0]} … {names[-1]}"
    return f"basis {listed}: " if listed[0].isdigit() else f"{listed}: "


def draw(axes: Axes, region: Region) -> list[Mark]:
    """Returns the labels, which are placed once the whole figure is laid out."""
    drawing = _Drawing(axes, region)
    feasible = drawing.limits()
    drawing.contours()
    drawing.arrows()
    marks = drawing.points() + drawing.line_names()
    drawing.frame(feasible)
    return marks

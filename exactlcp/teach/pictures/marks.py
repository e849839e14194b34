"""What the drawings share: colours, positions as floats, and labels that do not overlap."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import product
from typing import NamedTuple

from matplotlib.axes import Axes
from matplotlib.transforms import Bbox

from exactlcp.base.gmp import mpq

ACCENT, BLUE = "#c0392b", "#2c5d8f"
_BOX = {"boxstyle": "round,pad=0.15", "facecolor": "white", "edgecolor": "none", "alpha": 0.85}
_OFFSETS = list(product((7, -15, 20, -28), (7, -7)))  # up and across, in points; the nearest first
_LARGEST = 10**100  # matplotlib squares its coordinates, and more.


class Mark(NamedTuple):
    x: float
    y: float
    text: str


def position(value: mpq) -> float:
    if abs(value) > _LARGEST:
        raise OverflowError
    return float(value)


def annotate(axes: Axes, marks: Sequence[Mark]) -> None:
    """Put each label in the first place beside its point that is inside and clear of the others."""
    axes.figure.draw_without_rendering()
    frame = axes.get_window_extent()
    taken: list[Bbox] = []
    for x, y, text in marks:
        for up, across in _OFFSETS:
            note = axes.annotate(
                text,
                (x, y),
                (across, up),
                textcoords="offset points",
                ha="left" if across > 0 else "right",
                fontsize=9,
                bbox=_BOX,
                zorder=6,
                in_layout=False,
            )
            box = note.get_window_extent().padded(2)
            inside = frame.contains(box.x0, box.y0) and frame.contains(box.x1, box.y1)
            if inside and not any(box.overlaps(other) for other in taken):
                taken.append(box)
                break
            note.remove()

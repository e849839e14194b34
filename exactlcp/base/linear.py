"""Sparse rows and dense vectors of rationals."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence
from operator import mul

from exactlcp.base.gmp import lcm, mpq, mpz
from exactlcp.base.rationals import ZERO

Row = tuple[tuple[int, mpq], ...]  # nonzero entries, by increasing column
Matrix = tuple[Row, ...]
Vector = tuple[mpq, ...]
Limits = tuple[mpq | None, ...]
Scalar = mpq | mpz | int
Sparse = dict[int, mpq]
Pulse = Callable[[], None]  # called from long loops, so that a limit can stop them


def no_pulse() -> None:
    """For work that no limit needs to stop."""


def packed(entries: Mapping[int, mpq]) -> Row:
    return tuple(sorted([item for item in entries.items() if item[1]]))


def sparse(values: Iterable[mpq]) -> Row:
    return tuple([item for item in enumerate(values) if item[1]])


def dense(row: Iterable[tuple[int, mpq]], width: int) -> Vector:
    values = [ZERO] * width
    for j, value in row:
        values[j] = value
    return tuple(values)


def scaled(row: Row, factor: Scalar) -> Row:
    return row if factor == 1 else tuple([(j, factor * value) for j, value in row])


def accumulate(total: Sparse, factor: Scalar, row: Iterable[tuple[int, mpq]]) -> None:
    """total += factor * row, keeping no zeros."""
    for j, value in row:
        entry = total.get(j, ZERO) + factor * value
        if entry:
            total[j] = entry
        else:
            total.pop(j, None)


def transpose(rows: Sequence[Row], width: int) -> Matrix:
    columns: list[list[tuple[int, mpq]]] = [[] for _ in range(width)]
    for i, row in enumerate(rows):
        for j, value in row:
            columns[j].append((i, value))
    return tuple(map(tuple, columns))


def symmetric_part(rows: Sequence[Row]) -> Matrix:
    mirrored = transpose(rows, len(rows))
    if mirrored == tuple(rows):
        return mirrored
    result = []
    for row, column in zip(rows, mirrored, strict=True):
        total = dict(row)
        accumulate(total, 1, column)
        result.append(scaled(packed(total), mpq(1, 2)))
    return tuple(result)


def common_denominator(values: Iterable[mpq]) -> mpz:
    return lcm(mpz(1), *{value.denominator for value in values})


def cleared(x: Sequence[mpq]) -> tuple[Sequence[mpq], mpz]:
    """(s x, s) with s x whole, which spares sums their long gcds; (x, 1) if s would be long."""
    denominators = {value.denominator for value in x if value}
    longest = max((d.bit_length() for d in denominators), default=0)
    scale = mpz(1)
    if longest < 100:
        return x, scale
    for d in sorted(denominators, reverse=True):
        scale = lcm(scale, d) if scale % d else scale
        if scale.bit_length() > 4 * longest:
            return x, mpz(1)
    factors = {d: scale // d for d in denominators}
    return [value and mpq(value.numerator * factors[value.denominator]) for value in x], scale


def dot(a: Sequence[mpq], b: Sequence[mpq]) -> mpq:
    both = [k for k, (u, v) in enumerate(zip(a, b, strict=True)) if u and v]
    (a, a_scale), (b, b_scale) = (cleared([v[k] for k in both]) for v in (a, b))
    return sum(map(mul, a, b), ZERO) / (a_scale * b_scale)


def sum_of_products(terms: Sequence[tuple[mpq, mpq]]) -> mpq:
    """Σ a x, for short a and x of any length, with one long gcd rather than one a term."""
    if len(terms) < 2 or terms[0][1].denominator.bit_length() < 1000:
        return sum([a * x for a, x in terms], ZERO)
    factors, values = zip(*terms, strict=True)
    whole, scale = cleared(values)
    return sum(map(mul, factors, whole), ZERO) / scale


def plain_times(rows: Sequence[Row], x: Sequence[mpq]) -> list[mpq]:
    return [sum([a * x[j] for j, a in row if x[j]], ZERO) if row else ZERO for row in rows]


def plain_combine(rows: Sequence[Row], y: Sequence[mpq], totals: list[mpq]) -> list[mpq]:
    """Adds y[i] times row i to the totals."""
    for row, weight in zip(rows, y, strict=True):
        if weight:
            for j, a in row:
                totals[j] += weight * a
    return totals


def divided(values: Sequence[mpq], scale: mpz, pulse: Pulse = no_pulse) -> Vector:
    if scale == 1:
        return tuple(values)
    result = []
    for value in values:
        if value:
            pulse()
        result.append(value and value / scale)
    return tuple(result)


def times(rows: Sequence[Row], x: Sequence[mpq], pulse: Pulse = no_pulse) -> Vector:
    """The matrix of these rows times x."""
    x, scale = cleared(x if any(rows) else ())
    return divided(plain_times(rows, x), scale, pulse)


def combine(rows: Sequence[Row], y: Sequence[mpq], width: int) -> Vector:
    """The sum of y[i] times row i."""
    y, scale = cleared(y)
    return divided(plain_combine(rows, y, [ZERO] * width), scale)


def along(x: Sequence[mpq], t: Scalar, d: Sequence[mpq]) -> Vector:
    """x + t d."""
    if t == 1:
        return tuple([u + v if v else u for u, v in zip(x, d, strict=True)])
    return tuple([u + t * v if v else u for u, v in zip(x, d, strict=True)])


def negated(x: Iterable[mpq]) -> Vector:
    return tuple([value and -value for value in x])

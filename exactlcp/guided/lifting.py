"""Solves a nonsingular integer system exactly, from a float factorisation.

Each step solves for the residual in floats, keeps about 50 bits of the answer, and computes the
next residual exactly. Once enough bits are known, continued fractions give the denominator.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import Any

import numpy as np
from scipy.sparse import csr_matrix, vstack
from scipy.sparse.csgraph import structural_rank
from scipy.sparse.linalg import splu

from exactlcp.base.gmp import mpz
from exactlcp.base.linear import Pulse
from exactlcp.guided.floats import Array

IntegerRow = list[tuple[int, Any]]
_BITS, _HALF = 50, 25
_SURE = 24  # bits by which a fraction must be shorter than its approximation, to be believed


def _euclid(a: Any, b: Any, stop: int) -> tuple[Any, Any, Any, Any]:
    """(s, t, u, v) that take a > b to the remainders sa + tb and ua + vb, the last of `stop` bits.

    Long runs of quotients come from the leading bits alone, by recursion.
    """
    s, t, u, v = 1, 0, 0, 1
    while (gap := b.bit_length() - stop) > 0:
        size = a.bit_length()
        step = min(gap // 2 if gap > 1000 else gap - 40, size // 2 - 40)
        if step > 60 and size - b.bit_length() < 20:
            cut = size - 2 * step - 64
            e, f, g, h = _euclid(a >> cut, b >> cut, step + 64)
            x, y = e * a + f * b, g * a + h * b
            if 0 <= y < x:  # The quotients were those of the whole numbers.
                a, b, s, t, u, v = x, y, e * s + f * u, e * t + f * v, g * s + h * u, g * t + h * v
        if b.bit_length() > stop:
            quotient, rest = divmod(a, b)
            a, b, s, t, u, v = b, rest, u, v, s - quotient * u, t - quotient * v
    return s, t, u, v


def denominator_of(scaled: Any, bits: int) -> Any:
    """The denominator of the short fraction within about 2^-bits of scaled / 2^bits, or None."""
    one = mpz(1) << bits
    found = abs(_euclid(one, scaled % one, bits // 2)[3])
    return mpz(found) if bits > 4 * _SURE and 2 * (found.bit_length() + _SURE) < bits else None


def _assembled(digits: Sequence[tuple[int, Array]]) -> tuple[int, Array]:
    """(K, X) with X / 2^K = Σ digit / 2^position, by halves."""
    if len(digits) == 1:
        return digits[0][0], digits[0][1].astype(object)
    (j, high), (k, low) = (
        _assembled(digits[: len(digits) // 2]),
        _assembled(digits[len(digits) // 2 :]),
    )
    return (k, (high << (k - j)) + low) if k >= j else (j, high + (low << (j - k)))


class _Residuals:
    """Exact products with vectors of 50-bit integers, through limbs that fit in int64."""

    def __init__(self, rows: Sequence[IntegerRow]) -> None:
        n = len(rows)
        self.width = 62 - _HALF - max(map(len, rows)).bit_length()
        starts = np.cumsum([0, *map(len, rows)])
        indices = np.array([j for row in rows for j, _ in row])
        values = np.array([int(a) for row in rows for _, a in row], dtype=object)
        self.near = csr_matrix((values.astype(float), indices, starts), shape=(n, n))
        self.wrapping = None
        if abs(self.near).sum(axis=1).max() < 2.0**56:
            self.wrapping = csr_matrix((values.astype(np.int64), indices, starts), shape=(n, n))
        signs, rest, limbs = np.where(values < 0, -1, 1), abs(values), []
        while rest.any():
            limb = (rest & (1 << self.width) - 1).astype(np.int64) * signs
            limbs.append(csr_matrix((limb, indices, starts), shape=(n, n)))
            rest = rest >> self.width
        self.limbs = vstack(limbs, format="csr")
        self.limbs.eliminate_zeros()

    def next(self, r: Array, k: int, c: Array) -> Array:
        """r 2^k - Ac; or r - Ac 2^-k, if k is negative."""
        if self.wrapping is not None and 0 <= k < 63 and np.abs(r).max() < 2**62:
            r = r.astype(np.int64)
            # Arithmetic modulo 2^64 is exact if the result is small, however large its terms.
            if np.abs(r * 2.0**k - self.near @ c).max() < 2.0**61:
                return (r << k) - self.wrapping @ c
        r = r.astype(object)
        return (r << k) - self._product(c) if k >= 0 else r - (self._product(c) << -k)

    def _product(self, c: Array) -> Array:
        high, low = self.limbs @ (c >> _HALF), self.limbs @ (c & (1 << _HALF) - 1)
        n = len(c)
        total = (high[:n].astype(object) << _HALF) + low[:n]
        for k in range(n, len(high), n):  # Most rows have no upper limbs.
            (where,) = np.nonzero(high[k : k + n] | low[k : k + n])
            part = (high[k + where].astype(object) << _HALF) + low[k + where]
            total[where] += part << (self.width * k // n)
        return total


class Lifter:
    """Ax = b, or its transpose, for one square matrix. Raises ArithmeticError if floats fail it."""

    def __init__(self, rows: Sequence[IntegerRow], pulse: Pulse) -> None:
        self.pulse, n = pulse, len(rows)
        columns: list[IntegerRow] = [[] for _ in range(n)]
        for i, row in enumerate(rows):
            for j, a in row:
                columns[j].append((i, a))
        self.lines = (rows, columns)
        self.residuals: dict[bool, _Residuals] = {}
        values = np.array([float(a) for row in rows for _, a in row])
        indices = np.array([j for row in rows for j, _ in row], dtype=np.int32)
        A = csr_matrix(
            (values, indices, np.cumsum([0, *map(len, rows)], dtype=np.int32)), shape=(n, n)
        )
        if not np.isfinite(values).all() or structural_rank(A) < n:
            raise ArithmeticError("singular, or beyond the range of a double")
        largest = abs(A).max(axis=1).toarray().ravel()
        self.enough = 2 * int(np.log2(largest).sum() + n * math.log2(n))  # Hadamard's bound
        self.row_scale = 1 / largest
        A = A.multiply(self.row_scale[:, None]).tocsc()
        self.column_scale = 1 / abs(A).max(axis=0).toarray().ravel()
        A = A.multiply(self.column_scale[None, :]).tocsc()
        try:
            self.factors = splu(
                A,
                permc_spec="MMD_AT_PLUS_A" if A.nnz > n * n / 8 else "COLAMD",
                diag_pivot_thresh=0.5,
            )
        except RuntimeError as error:
            raise ArithmeticError("singular") from error
        trial = np.random.default_rng(0).standard_normal(n)
        if not np.abs(self.factors.solve(A @ trial) - trial).max() < 1e-3:
            raise ArithmeticError("singular, or too ill-conditioned")

    def _approximate(self, r: Array, transposed: bool) -> tuple[Array, int]:
        """(c, k) with c / 2^k near the solution for r, and c of 50 bits."""
        try:
            cut, near = 0, r.astype(float)
            if np.abs(near).max() > 1e200:
                raise OverflowError
        except OverflowError:
            cut = max(value.bit_length() for value in r) - 600
            near = (r >> cut).astype(float)
        if transposed:
            x = self.factors.solve(near * self.column_scale, "T") * self.row_scale
        else:
            x = self.factors.solve(near * self.row_scale) * self.column_scale
        size = float(np.abs(x).max())
        if not 0 < size < math.inf:
            raise ArithmeticError("beyond the range of a double")
        k = _BITS - math.frexp(size)[1]
        return np.rint(np.ldexp(x, k)).astype(np.int64), k - cut

    def solve(self, b: Sequence[Any], transposed: bool) -> tuple[list[Any], Any]:
        """The numerators of the solution, and their common denominator."""
        if transposed not in self.residuals:
            self.residuals[transposed] = _Residuals(self.lines[transposed])
        residuals, r = self.residuals[transposed], np.array([int(a) for a in b], dtype=object)
        # A random sum of the unknowns almost surely has their common denominator.
        weights = np.random.default_rng(1).integers(1, 1000, len(b))
        digits: list[tuple[int, Array]] = []
        probe, scale, attempt = mpz(0), 0, 160  # b 2^scale = A (digits so far) + r
        while r.any():
            self.pulse()
            c, k = self._approximate(r, transposed)
            known = scale + k - _BITS  # The digits so far are right to about this many bits.
            if (
                len(digits) > 8
                and known < digits[-8][0] - _BITS + 8
                or known > 2 * self.enough + 999
            ):
                raise ArithmeticError("the refinement does not converge")
            if known > attempt:
                attempt = known * 5 // 4
                bits = known - 12 - len(b).bit_length()
                d = denominator_of(_rescaled(probe, scale, bits), bits)
                if d is not None and (found := self._fractions(digits, d, b, transposed)):
                    return found
            digits.append((scale + k, c))
            weighted = (int(weights @ (c >> _HALF)) << _HALF) + int(
                weights @ (c & (1 << _HALF) - 1)
            )
            r = residuals.next(r, k, c)
            probe, scale = (probe << max(k, 0)) + (weighted << max(-k, 0)), scale + max(k, 0)
        position, x = _assembled([(0, np.zeros(len(b), dtype=np.int64)), *digits])
        return [mpz(a) for a in x], mpz(1) << position

    def _fractions(
        self, digits: list[tuple[int, Array]], d: Any, b: Sequence[Any], transposed: bool
    ) -> tuple[list[Any], Any] | None:
        """Multiply by the denominator, mending any small factor that it lacks, and test exactly."""
        bits = d.bit_length() + 400
        position, x = _assembled([digit for digit in digits if digit[0] < bits + 4 * _BITS])
        bits = min(bits, position - 2 * _BITS)
        numerators: list[Any] = []
        for value in x:
            self.pulse()
            spare = bits - d.bit_length()
            near = _rescaled(mpz(value), position, bits) * d >> d.bit_length()
            if spare > 0 and (near + 8) % (mpz(1) << spare) > 16:
                factor = denominator_of(near, spare)
                if factor is None:
                    return None
                numerators, near, d = [a * factor for a in numerators], near * factor, d * factor
            numerators.append(_rescaled(near, spare - 1, 0) + 1 >> 1)
        for row, value in zip(self.lines[transposed], b, strict=True):
            self.pulse()
            if sum([a * numerators[j] for j, a in row]) != value * d:
                return None
        return numerators, d


def _rescaled(value: Any, old: int, new: int) -> Any:
    return value << (new - old) if new >= old else value >> (old - new)

"""The ways in which numbers are printed."""

from __future__ import annotations

from exactlcp.base.gmp import mpq, mpz, remove
from exactlcp.base.limits import MAX_EXPONENT
from exactlcp.base.rationals import parse_decimal


def magnitude(value: mpq) -> int:
    """The e with 10^e <= |value| < 10^(e+1), for a nonzero value."""
    size = abs(value)
    exponent: int = size.numerator.num_digits() - size.denominator.num_digits() + 1
    while mpq(10) ** exponent > size:
        exponent -= 1
    return exponent


def decimal(value: mpq, digits: int = 10) -> str:
    """The value rounded to significant digits. It may lie far outside the range of a double."""
    if not value:
        return "0"
    exponent = magnitude(value)
    scale = mpq(10) ** (digits - 1 - exponent)
    top, bottom = abs(value.numerator) * scale.numerator, value.denominator * scale.denominator
    text = str((2 * top + bottom) // (2 * bottom))
    exponent += len(text) - digits  # rounding up may carry
    text, sign = text.rstrip("0"), "-" * (value < 0)
    if not -5 <= exponent < digits:
        return f"{sign}{text[0]}{'.' * (len(text) > 1)}{text[1:]}e{exponent:+d}"
    if exponent < 0:
        return f"{sign}0.{'0' * (-exponent - 1)}{text}"
    whole, places = text[: exponent + 1].ljust(exponent + 1, "0"), text[exponent + 1 :]
    return f"{sign}{whole}{'.' * bool(places)}{places}"


def exact_decimal(value: mpq) -> str | None:
    """The value as a decimal with no rounding, or None if it has none, as 1/3."""
    twos = value.denominator.bit_scan1() or 0
    rest, fives = value.denominator >> twos, 0
    if rest > 1:
        rest, fives = remove(rest, 5)
    if rest > 1:
        return None
    places = max(twos, fives)
    if not places:
        return str(value)
    text = str(abs(value.numerator) * mpz(10) ** places // value.denominator).rjust(places + 1, "0")
    return f"{'-' * (value < 0)}{text[:-places]}.{text[-places:]}"


def short(value: mpq, width: int = 40) -> str:
    """The fraction, with the middle cut from a numerator or denominator over `width` digits."""

    def cut(digits: str) -> str:
        count = len(digits.lstrip("-"))
        return digits if count <= width else f"{digits[:8]}...{digits[-6:]} ({count} digits)"

    return "/".join(map(cut, str(value).split("/")))


def decimal_suffix(value: mpq) -> str:
    """What follows a fraction for people: " = -1.75", " ≈ 0.3333333333", or nothing."""
    if value.denominator == 1 and "." not in short(value):
        return ""
    rounded = decimal(value)
    exact = abs(magnitude(value)) < MAX_EXPONENT and parse_decimal(rounded) == value
    return f" {'=' if exact else '≈'} {rounded}"

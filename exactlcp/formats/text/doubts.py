"""What books print around a problem, and would pass for arithmetic: labels, units, shorthand."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Collection
from itertools import chain

from exactlcp.base.messages import warn
from exactlcp.formats.text.drafts import Draft
from exactlcp.formats.text.names import Vocabulary
from exactlcp.formats.text.tokens import Token, at

_LABEL = ["open", "number", "close"]
_ROMAN = re.compile("i{1,3}|iv|vi{0,3}|ix")
_LONGEST_SIDE = 6  # tokens of a right-hand side before its unit, as in -(1/2)
_BINDING = ("*", "/", "^", "sense")


def _without_remark(tokens: list[Token], is_objective: bool) -> tuple[list[Token], set[str]]:
    """Cut off a closing ` (words)`, or a constraint's ` (3)` or opening `(ii)`.

    Also gives the words.
    """
    opens = [token.kind for token in tokens[:3]] == ["open", "name", "close"] and not is_objective
    if opens and tokens[3:] and tokens[3].spaced and _ROMAN.fullmatch(tokens[1].text):
        return tokens[3:], {tokens[1].text}
    start = next((k for k in reversed(range(len(tokens))) if tokens[k].kind == "open"), 0)
    inside = tokens[start + 1 : -1]
    if start < 1 or tokens[-1].kind != "close" or not inside or not tokens[start].spaced:
        return tokens, set()
    words = {token.text for token in inside if token.kind == "name"}
    numbered = len(inside) == 1 and inside[0].text.isdigit() and not is_objective
    worded = all(token.kind in ("name", "number") for token in inside)
    worded &= len(inside[0].text) > 1 and inside[0].text.isalpha()
    closed = tokens[start - 1].kind == ("name" if is_objective else "number")
    return (tokens[:start], words) if closed and (numbered or worded) else (tokens, set())


def drop_remarks(draft: Draft) -> None:
    """Books put a label or a remark in brackets after a line. Its words are no variables."""
    cut = [_without_remark(clause.tokens, False) for clause in draft.clauses]
    objective, remark = _without_remark(draft.objective, True)
    kept = chain(
        objective, *(tokens for tokens, _ in cut), *(clause.listed for clause in draft.clauses)
    )
    known = {token.text for token in kept} | draft.free | draft.order.keys()
    if draft.parameter is not None:
        known.add(draft.parameter.text)
    if known.isdisjoint(remark):
        draft.objective = objective
    for clause, (tokens, words) in zip(draft.clauses, cut, strict=True):
        if known.isdisjoint(words):
            clause.tokens = tokens


def refuse_labels(tokens: list[Token]) -> None:
    """An equation's number, before or after it."""
    first, kinds = tokens[0], [token.kind for token in tokens]
    if len(tokens) < 4:
        return
    label = None
    if kinds[:3] == _LABEL and kinds[3] not in _BINDING:
        label = f"({tokens[1].text})"
    elif kinds[-3:] == _LABEL and kinds[-4] not in _BINDING:
        label = f"({tokens[-2].text})"
    elif first.kind == "number" and first.text.endswith(".") and kinds[1] not in _BINDING:
        label = first.text
    if label is not None:
        raise at(first, f"is {label} a label or a number? Remove it, or write it as a plain number")
    for token, following in zip(tokens, tokens[1:], strict=False):
        if token.kind == following.kind == "-" and not following.spaced:
            raise at(token, "is -- a dash or two signs? Start a comment with #")


def refuse_units(tokens: list[Token], lonely: Collection[str]) -> None:
    """A word after a right-hand side, as in <= 4 hours, would be a free variable that voids it."""
    last = len(tokens) - 2 if tokens[-1].kind == "close" else len(tokens) - 1
    if last < 2 or tokens[last].kind != "name" or tokens[last].text not in lonely:
        return
    for token in reversed(tokens[max(last - _LONGEST_SIDE, 0) : last]):
        if token.kind == "sense":
            break
        if token.kind in ("+", "-", "*"):
            return
    else:
        return
    if tokens[last - 1].kind != "sense":
        word = tokens[last].text
        raise at(
            tokens[last],
            f"is {word} a unit or a remark? It is used nowhere else. Put # before a remark; for a "
            f"variable, add the line '{word} free'",
        )


def refuse_vectors(names: Vocabulary, used: set[str]) -> None:
    """In x >= 0 or x_ij >= 0 beside x11 and x12, a book means them all."""
    stems: dict[str, str] = {}
    for name in sorted(used, reverse=True):
        if indexed := re.fullmatch(r"(\D+?)_?\d[\d_]*|([a-z])_?[A-Z]|([A-Za-z])_[a-z]", name):
            stems[indexed[indexed.lastindex or 0].lower()] = name
    for name in sorted(names.variables() - used - names.declared):
        stem = name.lower() if name.lower() in stems else re.sub(r"_?[i-n]{1,3}$", "", name).lower()
        if stem in stems or name.lower() == "all":
            example = f"{stems[stem]}, ... in full" if stem in stems else "them"
            raise at(
                names.first[name],
                f"if {name} stands for several variables, list {example}: it is used nowhere else",
            )


def warn_of_strays(names: Vocabulary, counts: Counter[str], free: Collection[str]) -> None:
    """A free variable that looks like a lost power, a product or a word."""
    for name in free:
        if name in names.declared or counts[name] > 1 or not names.in_constraints:
            continue
        meant = ""
        if name not in names.in_constraints:
            bases = [name[:k] + name[k + 1 :] for k in (1, len(name) - 1) if name[k : k + 1] == "2"]
            base = next(filter(names.in_constraints.__contains__, bases), None)
            if base:
                meant = f"; for a square write {base}^2"
            elif len(name) == 2 and name.isalpha() and not names.known.isdisjoint(name):
                meant = f"; for a product write {name[0]}*{name[1]}"
        if meant or (len(name) > 2 and name.isalpha()):
            line = names.first[name].line
            warn(f"line {line}: {name} is read as a free variable, used nowhere else{meant}")
            return

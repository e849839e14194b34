"""Cuts typed text into its objective, its comparisons and its declarations."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import dataclass, field

from exactlcp.base.limits import MAX_NESTING
from exactlcp.base.messages import quoted
from exactlcp.errors import InputError
from exactlcp.formats import interchange
from exactlcp.formats.text.names import INFINITY
from exactlcp.formats.text.tokens import STRING, Token, at, lines_of, tokens_of

Tokens = list[Token]
_HEADING = re.compile(
    STRING + r"|(?P<rows>(?<![\w.])(?:(?:sub(?:ject(?:ed)?|j?\.?)\s+to|such\s+that)"
    r"(?:\s+(?:the\s+)?(?:constraint|restriction|condition)s?)?\b"
    r"|s\.\s?t\b\.?|s/t\b(?=\s|$)(?<=^s/t))|^st\b\.?(?!\s*[<>=*^+/])|^constraints?\s*(?=:|$))\s*:?"
    r"|(?P<bounds>^bounds?\s*(?::|$))",
    re.IGNORECASE,
)
_OPENING = re.compile(
    r"(?:(min)|max)(?:imi[sz]e|imum)?(?![^\W\d])(?!\d*\s*[<>=])\.?\s*:?", re.IGNORECASE
)
_INDEX_RANGE = re.compile(r"\bfor (?:all |each )?[ijk]\b|∀|[,(] ?[ijk] ?= ?1 ?, ?[2.]")
_BRACKETS = re.compile(r"[(\[{]" * (MAX_NESTING + 1))
_CONTINUING = ("+", "-", "*", "/", "^", "sense", ":")
_SEPARATORS = ("and", "with", "where")
_FREE = ("free", "unrestricted", "urs")
_SIGNED = {"nonnegative": ">=", "nonpositive": "<="}
_INTEGER = ("int", "integer", "integers", "integral", "bin", "binary")
_FILLER = ("is", "are", "in", "sign")
_PARAMETER, _VARIABLES = ("parameter", "param"), ("variables", "variable", "var", "vars")
KEYWORDS = frozenset(
    (*_SEPARATORS, *_FREE, *_SIGNED, *_INTEGER, *_PARAMETER, *_VARIABLES, *INFINITY, "end", "st")
)


def word_of(token: Token) -> str:
    return token.text.lower() if token.kind == "name" else ""


def _has_sense(tokens: Tokens) -> bool:
    return any(token.kind == "sense" for token in tokens)


def _sections(text: str) -> Iterator[tuple[str, Tokens]]:
    """Each line's tokens, cut at headings, with the heading that comes just before them."""
    seen: set[str] = set()
    for number, line in lines_of(text):
        if _BRACKETS.search(line):
            raise InputError(f"line {number}: the nesting is over the limit of {MAX_NESTING}")
        if _INDEX_RANGE.search(line):
            raise InputError(
                f"line {number}: an index is not read; list the variables, as x1, x2 >= 0 or "
                "x1, ..., x7 >= 0"
            )
        heading, position = "", 0
        # After the objective, a comparison that starts like one is a constraint named min1, say.
        if (opening := _OPENING.match(line)) and not (
            seen and (re.search("[<>]", line) or "=" in line.partition(":")[2])
        ):
            heading, position = "min" if opening[1] else "max", opening.end()
            seen.add(heading)
        for match in _HEADING.finditer(line, position):
            if match.lastgroup in seen and match[0].strip().lower() == "st":
                raise InputError(f'line {number}: st is a keyword; write "st" for a variable')
            if match.lastgroup:
                seen.add(match.lastgroup)
                yield heading, tokens_of(line[position : match.start()], number)
                heading, position = match.lastgroup, match.end()
        yield heading, tokens_of(line[position:], number)


def _continues(statement: Tokens, line: Tokens, complete: bool) -> bool:
    """Whether a line carries on the statement before it."""
    if not statement or statement[-1].kind in _CONTINUING:
        return True
    if word_of(statement[0]) in (*_VARIABLES, *_FREE, *_PARAMETER) and not _has_sense(statement):
        return statement[-1].kind == ","
    if line[0].kind in ("+", "-"):
        return not complete and word_of(statement[-1]) not in (*_FREE, *_SIGNED, "sign")
    return line[0].kind in ("*", "/", "^", "sense")


def statements(text: str) -> Iterator[tuple[str, Tokens]]:
    """(section, tokens) for each statement, which may run over several lines."""
    section, depth, related = "", 0, False
    statement: Tokens = []
    for heading, line in _sections(text):
        if line and not heading:
            # An objective is complete when a line with a relation follows; a constraint, with one.
            complete = _has_sense(line) if section in ("min", "max") else related
            if depth <= 0 and not _continues(statement, line, complete):
                heading = section if section == "bounds" else "rows"
        if heading:
            if statement or section in ("min", "max"):
                yield section, statement
            section, statement, depth, related = heading, [], 0, False
        statement += line
        depth += sum((token.kind == "open") - (token.kind == "close") for token in line)
        related = related or _has_sense(line)
    yield section, statement


def cut(tokens: Tokens, kinds: tuple[str, ...], words: tuple[str, ...] = ()) -> list[Tokens]:
    """Cut at these tokens, outside brackets."""
    parts: list[Tokens] = [[]]
    depth = 0
    for token in tokens:
        depth += (token.kind == "open") - (token.kind == "close")
        if depth == 0 and (token.kind in kinds or (words and word_of(token) in words)):
            parts.append([])
        else:
            parts[-1].append(token)
    return parts


def _clauses(tokens: Tokens) -> list[Tokens]:
    """The parts between commas, with closing full stops dropped."""
    for a, comma, b in zip(tokens, tokens[1:], tokens[2:], strict=False):
        if comma.kind == "," and a.kind == b.kind == "number" and not b.spaced:
            raise at(
                comma,
                f"the comma in {a.text},{b.text} is ambiguous: write {a.text}{b.text} or "
                f"{a.text}.{b.text} for one number, or put a space after it between constraints",
            )
    parts = cut(tokens, (",", ";"), _SEPARATORS)
    return [
        kept for part in parts if (kept := part[:-1] if part and part[-1].kind == "." else part)
    ]


def _unlabelled(tokens: Tokens) -> tuple[Token | None, Tokens]:
    """An objective without its `Z =`, `f(x) =` or `cost:`."""
    if tokens and tokens[0].kind in ("name", "quoted"):
        end = 1
        if len(tokens) > 1 and tokens[1].kind == "open":
            end = next((k + 1 for k, token in enumerate(tokens) if token.kind == "close"), 1)
        if end < len(tokens) and (tokens[end].kind == ":" or tokens[end][:2] == ("sense", "=")):
            return (tokens[0] if end == 1 and tokens[1].kind != ":" else None), tokens[end + 1 :]
    return None, tokens


@dataclass
class Clause:
    """One comparison. With `listed`, its first side stands for each of these variables too."""

    tokens: Tokens
    name: str | None
    listed: Tokens
    in_bounds: bool


@dataclass
class Draft:
    """The statements sorted by kind, before any name has a meaning."""

    sense: str = ""
    objective: Tokens = field(default_factory=list)
    label: Token | None = None
    clauses: list[Clause] = field(default_factory=list)
    order: dict[str, None] = field(default_factory=dict)
    free: set[str] = field(default_factory=set)
    parameter: Token | None = None
    end: Token | None = None
    all_nonnegative: Token | None = None

    def add_objective(self, sense: str, tokens: Tokens) -> None:
        if self.sense:
            if tokens:
                raise at(tokens[0], "there is a second objective")
            raise InputError(f"a second objective starts at '{sense}', with nothing after it")
        self.sense = sense
        self.label, tokens = _unlabelled(tokens)
        self.objective, *others = _clauses(tokens) or [[]]
        self.add_constraints(others, False)

    def add_statement(self, section: str, tokens: Tokens) -> None:
        first = (
            word_of(tokens[0])
            if len(tokens) > 1 and tokens[1].kind in ("name", "quoted", ":")
            else ""
        )
        if first in _VARIABLES:
            for name in _bare_names([t for t in tokens[1:] if t.kind not in (",", ":", ";", ".")]):
                self.order[name] = None
        elif not self.sense and first not in _PARAMETER:
            raise at(
                tokens[0],
                f"expected 'minimize' or 'maximize', or 'M =' for an LCP, but found "
                f"{quoted(tokens[0].text)}; start a title or a comment with #",
            )
        else:
            self.add_constraints(_clauses(tokens), section == "bounds")

    def add_constraints(self, parts: list[Tokens], in_bounds: bool) -> None:
        waiting: Tokens = []  # bare names, whose list a later part completes
        name, previous = None, None
        for k, part in enumerate(parts):
            if (
                len(part) > 2
                and part[1].kind == ":"
                and part[0].kind in ("name", "quoted", "number")
            ):
                name, part = part[0].text, part[2:]
            words = [word_of(token) for token in part]
            if words[0] in _PARAMETER and len(part) > 1 and part[1].kind != "sense":
                self._add_parameter([token for token in part[1:] if token.kind != ":"])
            elif words[:2] == ["all", "variables"] and _says_nonnegative(part[2:]):
                self.all_nonnegative = part[0]
            elif words == ["end"]:
                self.end = part[0]
            elif (
                len(part) == 1
                and part[0].kind in ("name", "quoted", "...")
                and words[0] not in _INTEGER
            ):
                waiting.append(part[0])
                continue
            elif words[0] in _FREE and len(part) > 1 and not _has_sense(part):
                self.free.update(
                    _bare_names([t for rest in (part[1:], *parts[k + 1 :]) for t in rest])
                )
                return
            elif not self._add_declaration(part, words, waiting):
                if not _has_sense(part):
                    raise at(part[0], f"{_spelt(part)} has no <=, >= or =")
                if previous and _opens_a_range(previous, part):
                    raise at(
                        part[0],
                        "do both limits hold for each variable of this list? Write a "
                        "range for each, "
                        "as 0 <= x <= 4, or one limit for a list, as x, y >= 0",
                    )
                self.clauses.append(Clause(part, name, waiting, in_bounds))
            waiting, name, previous = [], None, part
        if waiting:
            raise at(
                waiting[0], f"{_spelt(waiting[:1])} has no <=, >= or =; write a list as x, y >= 0"
            )

    def _add_parameter(self, tokens: Tokens) -> None:
        if not tokens:
            return
        if self.parameter is not None or [t.text for t in tokens[1:]] not in ([], [">=", "0"]):
            raise at(
                tokens[0], "there can be one parameter, which runs from 0 up: write 'parameter lam'"
            )
        _bare_names(tokens[:1])
        self.parameter = tokens[0]

    def _add_declaration(self, part: Tokens, words: list[str], waiting: Tokens) -> bool:
        """`x free`, `x nonnegative`, and the refusal of `x integer`."""
        if (
            len(part) > 1
            and any(word in _INTEGER for word in (words[0], words[-1]))
            or words in (["integer"], ["integers"])
        ):
            named = [
                t
                for t in (*waiting, *part)
                if t.kind in ("name", "quoted") and word_of(t) not in _INTEGER
            ]
            raise at(part[0], interchange.not_continuous(named[0].text if named else "this"))
        said = "".join(
            t.text.lower() for t in part[1:6] if word_of(t) not in _FILLER and t.kind != "-"
        )
        if said in _FREE:
            self.free.update(_bare_names([*waiting, part[0]]))
        elif said in _SIGNED:
            sense, zero = (
                part[0]._replace(kind="sense", text=_SIGNED[said]),
                part[0]._replace(kind="number", text="0"),
            )
            self.clauses.append(Clause([part[0], sense, zero], None, waiting, True))
        return said in _FREE or said in _SIGNED


def _says_nonnegative(tokens: Tokens) -> bool:
    said = "".join(t.text.lower() for t in tokens[:6] if word_of(t) not in _FILLER)
    return said in (">=0", "nonnegative", "non-negative")


def _spelt(tokens: Tokens) -> str:
    return quoted("".join(" " * token.spaced + token.text for token in tokens[:40]).strip())


def _bare_names(tokens: Tokens) -> list[str]:
    for token in tokens:
        if token.kind not in ("name", "quoted"):
            raise at(token, f"expected a variable's name, but found {quoted(token.text)}")
    return [token.text for token in tokens]


def _opens_a_range(first: Tokens, second: Tokens) -> bool:
    """0 <= x, y <= 4."""
    left, right = cut(first, ("sense",)), cut(second, ("sense",))
    if len(left) != 2 or len(right) != 2 or first[-1].line != second[0].line:
        return False
    inner = all(
        len(side) == 1 and side[0].kind in ("name", "quoted") for side in (left[1], right[0])
    )
    return inner and all(t.kind not in ("name", "quoted") for t in (*left[0], *right[1]))

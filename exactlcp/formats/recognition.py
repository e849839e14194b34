"""Tells which format some text is in, when no extension says."""

from __future__ import annotations

import re

from exactlcp.errors import InputError

_HEAD = 100_000  # characters; the opening lines tell, but for an LP file's End
_COMMENTS = ("*", "\\", "#", "%", "//")
_MPS_OPENING, _TEXT_OPENING = 8, 3  # lines within which ROWS, or an objective or M, must come
_ASSIGNMENT = re.compile(r"[Mq]\s*=", re.IGNORECASE)
_COUNT = re.compile(r"[0-9]{1,2}")
_KEYWORD = re.compile(r"(min|max)(imi[sz]e|imum)?\b|param|var", re.IGNORECASE)
_CELLS = re.compile(r"[,;\t]|[0-9] +-?[0-9]")
_COMPARISON = re.compile("[<>=≤≥]")
_END = re.compile(r"(?im)^[^\S\n]*end[^\S\n]*(\\.*)?$")


def recognise(text: str) -> str:
    lines = map(str.strip, text[:_HEAD].split("\n"))
    body = [line for line in lines if line and not line.startswith(_COMMENTS)]
    if not body:
        raise InputError("there is no problem in it: it is empty, or holds only comments")
    if body[0].startswith(("{", "[")):
        return "json"
    if any(line.upper() == "ROWS" for line in body[:_MPS_OPENING]):
        return "mps"
    if any(map(_ASSIGNMENT.match, body[:_TEXT_OPENING])):
        return "text"
    if len(body) > 2 and all(map(_COUNT.fullmatch, body[:2])):
        return "deck"
    worded = any(map(_KEYWORD.match, body[:_TEXT_OPENING]))
    if not worded and _CELLS.search(body[-1]) and not _COMPARISON.search(body[-1]):
        return "csv"
    # The default bounds differ, so only the closing End, which text need not have, makes it LP.
    return "lp" if _END.search(text) else "text"

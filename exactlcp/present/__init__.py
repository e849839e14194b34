"""One document model, its four views, and how problems and evidence are worded."""

from __future__ import annotations

from functools import singledispatch

from exactlcp.base.display import Displayable, View, use_presenter
from exactlcp.present import latex, markdown, page, plain
from exactlcp.present.document import Document


@singledispatch
def document_of(thing: Displayable) -> Document:
    """What a thing shows. The module that words a class registers a function for it."""
    raise NotImplementedError(f"nothing words a {type(thing).__name__}")


def _render(thing: Displayable, view: View, standalone: bool) -> str:
    document = document_of(thing)
    if view == "text":
        return plain.render(document)
    if view == "markdown":
        return markdown.render(document)
    if view == "latex":
        return latex.render(document, standalone)
    return page.render(document, standalone)


use_presenter(_render)

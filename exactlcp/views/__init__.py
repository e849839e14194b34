"""One document model and its four views. Nothing here knows any optimisation."""

from __future__ import annotations

from exactlcp.views.document import Document


class Displayable:
    """Gives the four views, and display in Jupyter, to anything that has a document."""

    def _document(self) -> Document:
        raise NotImplementedError

    def text(self) -> str:
        """Plain text for a terminal."""
        from exactlcp.views import plain

        return plain.render(self._document())

    def markdown(self) -> str:
        """GitHub-flavoured Markdown."""
        from exactlcp.views import markdown

        return markdown.render(self._document())

    def latex(self, standalone: bool = False) -> str:
        """A LaTeX fragment that needs no package, or a whole document for pdflatex."""
        from exactlcp.views import latex

        return latex.render(self._document(), standalone)

    def html(self, standalone: bool = True) -> str:
        """One page that needs no network, or a fragment of one."""
        from exactlcp.views import page

        return page.render(self._document(), standalone)

    def __str__(self) -> str:
        return self.text()

    def _repr_html_(self) -> str:
        return self.html(standalone=False)

    def _repr_pretty_(self, printer: object, cycle: bool) -> None:
        printer.text(self.text())  # type: ignore[attr-defined]

"""The Sphinx extension that lays the book out for print. The HTML book is not affected.

The LaTeX commands used here are defined in ``payakorn.sty``.
"""

from typing import Any

from bs4 import BeautifulSoup
from docutils import nodes
from sphinx import addnodes
from sphinx.application import Sphinx
from sphinx.builders.latex.nodes import thebibliography
from sphinx.transforms.post_transforms import SphinxPostTransform

from bookmaking.book.answering import PROGRESS_PAGE
from bookmaking.pdf import tables
from bookmaking.pdf.answers import AnswersAtTheBack
from bookmaking.pdf.latex import Latex, text, write_latex

COUNTERS = {"figure": "figure", "table": "table", "displaymath": "equation"}


def put_before(node: nodes.Element, new: nodes.Node) -> None:
    """Insert ``new`` as the sibling just before ``node``."""
    node.parent.insert(node.parent.index(node), new)


class Cells(SphinxPostTransform):
    """Leave out hidden code or output, and print what an HTML output shows.

    A cell that is folded whole is printed, like the folded box that it belongs to.
    """

    # Before MyST-NB keeps one form of each output and drops the HTML, at 4.
    default_priority = 3
    formats = ("latex",)

    def run(self, **kwargs: Any) -> None:
        for node in list(self.document.findall(nodes.container)):
            if mode := node.get("hide_mode"):
                self._hide(node, mode)
            elif node.get("nb_element") == "mime_bundle":
                self._print(node)

    def _hide(self, cell: Any, mode: str) -> None:
        for part in list(cell.children):
            kind = "input" if part.get("nb_element") == "cell_code_source" else "output"
            if kind in mode:
                cell.remove(part)

    def _print(self, bundle: Any) -> None:
        forms = {form["mime_type"]: form for form in bundle.children}
        if "text/html" not in forms:
            return
        html = BeautifulSoup(forms["text/html"].astext(), "html.parser")
        if frame := html.select_one("table.dataframe"):
            bundle.replace_self(Latex(tables.dataframe(frame)))
        elif control := html.select_one(".pk-slider-control"):
            put_before(bundle, Latex(r"\begin{slider}"))
            setting = text(control.get_text().strip())
            after = bundle.parent.index(bundle) + 1
            bundle.parent.insert(after, Latex(rf"\sliderat{{{setting}}}\end{{slider}}"))


class Blocks(SphinxPostTransform):
    """Open whatever is folded, and fit equations and tables to the page."""

    default_priority = 800
    formats = ("latex",)

    def run(self, **kwargs: Any) -> None:
        for box in list(self.document.findall(nodes.container)):
            if box.get("design_component") == "dropdown":
                title = box.pop(0).children if box["has_title"] else []
                box.replace_self(nodes.admonition("", nodes.title("", "", *title), *box.children))
        for equation in self.document.findall(nodes.math_block):
            if not equation.get("nowrap"):
                lines = [line for line in equation.astext().splitlines() if line.strip()]
                equation[:] = [nodes.Text("\\fitted{" + "\n".join(lines) + "\n}")]
        for table in list(self.document.findall(nodes.table)):
            if "autosummary" not in table["classes"]:
                put_before(table, addnodes.tabular_col_spec(spec=tables.fit(table)))


class Outline(SphinxPostTransform):
    """Give the parts, chapters, figures and equations the names and numbers that they have online.

    Sphinx has by now put every page inside the first, at the place of its table of contents.
    """

    # After Sphinx gathers the citations at the end of the book, at 750.
    default_priority = 810
    formats = ("latex",)

    def run(self, **kwargs: Any) -> None:
        pages = {page["docname"]: page for page in self.document.findall(addnodes.start_of_file)}
        if not pages:
            return
        self._lift_chapters(pages)
        for name, page in pages.items():
            self._number(name, page)
        for works in list(self.document.findall(thebibliography)):
            works.parent.remove(works)
            pages[works[0]["docname"]].append(works)

    def _lift_chapters(self, pages: dict[str, Any]) -> None:
        """Make the first page a chapter like the others, and mark where each part starts."""
        for part in self.env.get_doctree(self.config.root_doc).findall(addnodes.toctree):
            if part["caption"]:
                self.document += Latex(rf"\bookpart{{{text(part['caption'])}}}")
            for name in part["includefiles"]:
                pages[name].parent.remove(pages[name])
                if name == PROGRESS_PAGE:  # It shows nothing on paper.
                    continue
                number = self.env.toc_secnumbers.get(name, {}).get("")
                self.document += Latex(rf"\numbered{{{number[0]}}}" if number else r"\unnumbered")
                self.document += pages[name]
        # Sphinx drops the first heading that it meets, taking it for the title of the book.
        title = nodes.section("", nodes.title("", self.config.project))
        self.document.insert(0, [title, Latex(r"\unnumbered")])

    def _number(self, name: str, page: Any) -> None:
        numbers = {
            label: (COUNTERS[kind], ".".join(map(str, number)))
            for kind, labels in self.env.toc_fignumbers.get(name, {}).items()
            for label, number in labels.items()
            if kind in COUNTERS
        }
        for node in list(page.findall(nodes.Element)):
            if isinstance(node, nodes.figure | nodes.table | nodes.math_block):
                for counter, number in {numbers[i] for i in node["ids"] if i in numbers}:
                    put_before(node, Latex(rf"\gdef\the{counter}{{{number}}}"))


def setup(app: Sphinx) -> dict[str, bool]:
    """Connect to Sphinx."""
    app.add_node(Latex, latex=(write_latex, None))
    for transform in (Cells, Blocks, Outline, AnswersAtTheBack):
        app.add_post_transform(transform)
    return {"parallel_read_safe": True, "parallel_write_safe": True}

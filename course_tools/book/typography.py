"""Keep a number and its unit on one line."""

import re

from docutils import nodes
from sphinx.application import Sphinx

SPACE_BEFORE_UNIT = re.compile(r"(?<=\d)\s(?=(?:[pnµmckMG]?[VASFMsmΩ]|k?Hz|K|°C)\b)")
VERBATIM = (nodes.literal, nodes.FixedTextElement, nodes.math, nodes.raw)


def setup(app: Sphinx) -> None:
    app.connect("doctree-read", tie_units)


def tie_units(_app: Sphinx, doctree: nodes.document) -> None:
    for text in list(doctree.findall(nodes.Text)):
        if SPACE_BEFORE_UNIT.search(text) and not isinstance(text.parent, VERBATIM):
            tied = nodes.Text(SPACE_BEFORE_UNIT.sub("\N{NO-BREAK SPACE}", text))
            text.parent[next(i for i, n in enumerate(text.parent) if n is text)] = tied

"""In a preview of a few pages, links to the pages left out become plain text."""

from docutils import nodes
from sphinx.addnodes import pending_xref
from sphinx.application import Sphinx
from sphinx.environment import BuildEnvironment
from sphinx.util import logging

logger = logging.getLogger(__name__)


def setup(app: Sphinx) -> None:
    app.add_config_value("course_preview", False, "env")
    app.connect("missing-reference", leave_unlinked, priority=900)


def leave_unlinked(
    app: Sphinx, _env: BuildEnvironment, link: pending_xref, text: nodes.Element
) -> nodes.Element | None:
    if not app.config.course_preview:
        return None
    logger.info("not in this preview: %s %s", link["reftype"], link["reftarget"])
    return text

"""Put each explorer's frames and its still together, where `explorer.js` looks for them."""

from docutils import nodes
from sphinx.application import Sphinx
from sphinx.util import logging

logger = logging.getLogger(__name__)


def setup(app: Sphinx) -> None:
    app.connect("doctree-read", join_frames_and_still)


def join_frames_and_still(app: Sphinx, doctree: nodes.document) -> None:
    """Left alone, MyST-NB would keep the frames and drop the still, with its alt text."""
    for frames in list(doctree.findall(nodes.raw)):
        if 'class="explorer-data"' not in frames.astext():
            continue
        output = frames.parent.parent
        still = next(output.findall(nodes.image))
        if not still.get("alt"):
            logger.warning("an explorer's cell needs a caption and alt text", location=output)
        explorer = nodes.container("", frames.deepcopy(), still.deepcopy(), classes=["explorer"])
        output.replace_self(explorer)

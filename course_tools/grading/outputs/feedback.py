"""A feedback page for one student."""

from collections.abc import Sequence
from pathlib import Path

from course_tools.grading.outputs.records import Result, Work


def write_feedback(result: Result, work: Sequence[Work], folder: Path) -> Path:
    """Write `folder/<student>/<assignment>.html`."""
    raise NotImplementedError

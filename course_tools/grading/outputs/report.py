"""The class report."""

from collections.abc import Sequence
from pathlib import Path

from course_tools.grading.outputs.records import Result


def write_report(results: Sequence[Result], path: Path, notes: Sequence[str] = ()) -> None:
    """Write the report on one assignment."""
    raise NotImplementedError

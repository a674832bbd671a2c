"""grades.csv."""

from collections.abc import Sequence
from pathlib import Path

from course_tools.grading.outputs.records import Result


def write_grades(results: Sequence[Result], path: Path) -> None:
    """Write a row for each student and assignment."""
    raise NotImplementedError

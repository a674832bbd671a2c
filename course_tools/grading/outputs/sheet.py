"""Fill in the grade sheet that an instructor downloaded from Canvas, Moodle or Blackboard."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from course_tools.grading.outputs.records import Result


@dataclass(frozen=True)
class FilledSheet:
    column: str
    filled: int
    notes: tuple[str, ...]
    """Sentences to print: who was left blank and why, and who is unmatched either way."""


def check_sheet(sheet: Path, assignment: str, column: str | None = None) -> None:
    """Raise `CourseError` now, before any grading, if the sheet cannot be filled in."""
    raise NotImplementedError


def fill_sheet(
    results: Sequence[Result],
    sheet: Path,
    out: Path,
    column: str | None = None,
    auto_only: bool = False,
) -> FilledSheet:
    """Copy `sheet` to `out` with one assignment's grades filled in."""
    raise NotImplementedError

"""Make the student's notebook from the instructor's, with nbgrader's own preprocessors."""

from copy import deepcopy
from pathlib import Path

import nbformat
from nbformat import NotebookNode
from nbgrader import preprocessors
from nbgrader.nbgraderformat import ValidationError

from course_tools.course import Course
from course_tools.errors import CourseError

STEPS = (
    preprocessors.CheckCellMetadata,
    preprocessors.LockCells,
    preprocessors.ClearSolutions,
    preprocessors.ClearOutput,
    preprocessors.ClearHiddenTests,
    preprocessors.ClearMarkScheme,
    preprocessors.ComputeChecksums,
)


def student_notebook(solution: NotebookNode) -> NotebookNode:
    """A copy with no solution, hidden check or rubric."""
    notebook = deepcopy(solution)
    for step in STEPS:
        notebook, _ = step().preprocess(notebook, {})
    for cell in notebook.cells:
        grading = cell.metadata.get("nbgrader", {})
        if cell.cell_type == "code" and (grading.get("grade") or grading.get("solution")):
            # Run All then goes on past an unfinished exercise, and reaches the summary.
            cell.metadata.tags = sorted({*cell.metadata.get("tags", []), "raises-exception"})
    return notebook


def student_text(course: Course, assignment: str) -> str:
    """The contents that the student copy's file should have."""
    source = course.solution(assignment)
    try:
        return nbformat.writes(student_notebook(nbformat.read(source, as_version=4))) + "\n"
    except (RuntimeError, ValueError, ValidationError) as error:
        raise CourseError(f"Cannot make a student copy of {source}: {error}") from error


def student_path(course: Course, assignment: str) -> Path:
    """Where the student copy lives: where it is now, or else in the chapter that its name gives."""
    if existing := sorted(course.root.glob(f"chapters/*/{assignment}.ipynb")):
        return existing[0]
    number = next((part for part in assignment.split("_") if part.isdigit()), None)
    folder = f"chapter_{number}" if number else "assignments"
    return course.root / "chapters" / folder / f"{assignment}.ipynb"


def is_stale(course: Course, assignment: str) -> bool:
    """Whether the student copy is missing, or differs from what the solution now gives."""
    path = student_path(course, assignment)
    return not path.is_file() or path.read_text("utf-8") != student_text(course, assignment)


def require_fresh_copies(course: Course) -> None:
    """Refuse to hand out an assignment other than the one that will be graded."""
    if stale := [name for name in course.assignments if is_stale(course, name)]:
        raise CourseError(f"Out-of-date student copies: {', '.join(stale)}. Run `course sync`.")

"""Made-up work on tutorial_2_1, built from its solution."""

import re

import nbformat

from course_tools.course import Course
from course_tools.student_copy import student_notebook
from tests.grading.tiny_course import Work

ASSIGNMENT = "tutorial_2_1"
SOLUTION = nbformat.read(Course.installed().solution(ASSIGNMENT), as_version=4)
RELEASED = student_notebook(SOLUTION)
INSTRUCTORS_PART = re.compile(r"(# Rubric|\*\*Rubric\*\*).*?(?=### END)|### \w+ SOLUTION", re.S)


def answering(*prefixes):
    """The student copy, with the answer cells whose ids begin in these ways filled in."""
    answers = {
        cell.id: INSTRUCTORS_PART.sub("", cell.source)
        for cell in SOLUTION.cells
        if cell.metadata.nbgrader.solution and cell.id.startswith(prefixes)
    }
    return Work(answers, RELEASED)


def points(*prefixes):
    checks = [cell for cell in SOLUTION.cells if cell.id.startswith(prefixes)]
    return sum(cell.metadata.nbgrader.points for cell in checks)

"""The rules that every instructor notebook keeps."""

import re

import nbformat
import pytest

from course_lib.checks.exercise import load
from course_tools.student_copy import is_stale
from tests.assignments.harness import COURSE, answered

pytestmark = pytest.mark.parametrize("assignment", COURSE.assignments)


def cells_of(assignment):
    return nbformat.read(COURSE.solution(assignment), as_version=4).cells


def test_the_student_copy_is_up_to_date(assignment):
    assert not is_stale(COURSE, assignment), "run `course sync`"


def test_cells_keep_their_ids_and_no_outputs(assignment):
    cells = cells_of(assignment)
    assert [cell.id for cell in cells] == [cell.metadata.nbgrader.grade_id for cell in cells]
    assert not any(cell.get("outputs") for cell in cells)
    assert f'summary("{assignment}")' in cells[-1].source


def test_each_answer_is_followed_by_a_visible_and_a_hidden_check(assignment):
    cells = cells_of(assignment)
    ids = [cell.id for cell in cells]
    labels = list(load(assignment).exercises)
    assert [each.removeprefix("check-") for each in ids if each.startswith("check-")] == labels
    places = {
        label: ids.index(f"answer-{answer}") + offset
        for answer, checks in answered(assignment).items()
        for offset, label in enumerate(checks, start=1)
    }
    assert all(checks[:1] == [answer] for answer, checks in answered(assignment).items())
    for label in labels:
        cell = cells[places[label]]
        visible, hidden = cell.source.split("### BEGIN HIDDEN TESTS")
        assert cell.id == f"check-{label}" and cell.metadata.nbgrader.points > 0
        assert f'check("{assignment}", "{label}")' in visible
        assert re.search(rf'check\(\s*"{assignment}",\s*"{label}",\s*\w+=', hidden)


def test_manual_cells_hide_a_model_answer_and_a_rubric(assignment):
    pattern = r"BEGIN SOLUTION\n.{40,}^(\*\*Rubric\*\*|# Rubric)$.{20,}END SOLUTION"
    for cell in cells_of(assignment):
        if cell.metadata.nbgrader.grade and cell.metadata.nbgrader.solution:
            assert re.search(pattern, cell.source, re.DOTALL | re.MULTILINE), cell.id

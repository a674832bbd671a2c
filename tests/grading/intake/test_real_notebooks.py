"""The course's own assignments and lessons, each handed in for every assignment."""

import zipfile

import pytest

from course_tools.course import Course
from course_tools.grading.assignment import read_notebook
from course_tools.grading.intake import read_download
from course_tools.grading.intake.files import Unusable
from course_tools.grading.intake.recognise import Recogniser
from course_tools.student_copy import student_path
from tests.grading.tiny_course import Work

COURSE = Course.installed()
SOLUTIONS = {name: read_notebook(COURSE.solution(name)) for name in COURSE.assignments}
RELEASED = {name: read_notebook(student_path(COURSE, name)) for name in COURSE.assignments}
LESSONS = [path for path in COURSE.root.glob("chapters/*/*.ipynb") if path.stem not in RELEASED]


def bare(name):
    """With no metadata, cell id or check left to name the assignment."""
    work = Work({}, RELEASED[name]).strip(ids=True)
    work.cells[:] = [cell for cell in work.cells if f'("{name}"' not in cell.source]
    return work.notebook


BARE = {name: bare(name) for name in RELEASED}


def templates(assignment):
    return SOLUTIONS | {assignment: RELEASED[assignment]}


@pytest.mark.parametrize("assignment", COURSE.assignments)
def test_each_assignment_is_told_from_all_the_others(assignment):
    recogniser = Recogniser(assignment, templates(assignment))
    for notebooks in (RELEASED, BARE):
        assert recogniser.is_certain(notebooks[assignment])
        for other in notebooks.keys() - {assignment}:
            with pytest.raises(Unusable, match=f"wrong assignment: {other},"):
                recogniser.is_certain(notebooks[other])


def test_the_assignment_is_found_among_all_the_lessons(tmp_path):
    (tmp_path / "inbox").mkdir()
    with zipfile.ZipFile(tmp_path / "inbox/everything.zip", "w") as archive:
        for path in [*LESSONS, *(student_path(COURSE, name) for name in RELEASED)]:
            archive.write(path, path.name)
    for assignment in RELEASED:
        download = read_download(tmp_path / "inbox", assignment, templates(assignment), tmp_path)
        (submission,) = download.submissions
        assert (submission.notes, submission.review) == (("Taken out of a zip.",), False)


@pytest.mark.parametrize("lesson", ["chapter_1/getting_started", "chapter_2/lif"])
def test_a_lesson_handed_in_by_mistake_gets_no_score(lesson, tmp_path):
    path = COURSE.root / "chapters" / f"{lesson}.ipynb"
    download = read_download(path, "tutorial_2_1", templates("tutorial_2_1"), tmp_path)
    assert "none of the cells of tutorial_2_1" in download.submissions[0].failure

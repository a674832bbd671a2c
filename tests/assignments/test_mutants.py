"""Every mechanical change to a solution fails its check, or is listed as still right."""

import pytest

from tests.assignments.harness import COURSE, answered, mistakes_file, solution_cells, try_answer
from tests.assignments.mutation import mutants

pytestmark = pytest.mark.mutation


@pytest.mark.parametrize(
    ("assignment", "label"),
    [(name, label) for name in COURSE.assignments for label in answered(name)],
)
def test_survivors_are_equivalent(assignment, label):
    equivalent = mistakes_file(assignment).get("equivalent", {}).get(label, {})
    changes = list(mutants(solution_cells(assignment)[f"answer-{label}"]))
    assert set(equivalent) <= {line for line, _ in changes}, "listed, but no longer a mutant"
    survivors = [
        line
        for line, source in changes
        if line not in equivalent and not try_answer(assignment, label, source)
    ]
    assert not survivors, "\n".join(["These pass the checks:", *survivors])

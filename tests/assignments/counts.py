"""Print the table in docs/checks.md: `python -m tests.assignments.counts`."""

from course_lib.checks.exercise import load
from tests.assignments.harness import ANSWERS, COURSE, answered, mistakes_file, solution_cells
from tests.assignments.mutation import mutants

COLUMNS = ["Checked exercises", "Other right answers", "Mistakes", "Diagnosed", "Mutants"]


def counts(assignment):
    labels, data = load(assignment).exercises, mistakes_file(assignment)
    cells = solution_cells(assignment)
    return [
        len(labels),
        len(labels) * len(list(ANSWERS.glob(f"{assignment}/right_*.py"))),
        len(data["mistake"]),
        sum("says" in each or "shows_curve" in each for each in data["mistake"]),
        sum(len(list(mutants(cells[f"answer-{label}"]))) for label in answered(assignment)),
        sum(len(listed) for listed in data.get("equivalent", {}).values()),
    ]


if __name__ == "__main__":
    rows = {f"`{assignment}`": counts(assignment) for assignment in COURSE.assignments}
    rows["All"] = [sum(column) for column in zip(*rows.values(), strict=True)]
    print("| Assignment |", " | ".join(COLUMNS), "| Equivalent |\n|---|" + "---:|" * 6)
    for name, row in rows.items():
        print(f"| {name} |", " | ".join(map(str, row)), "|")

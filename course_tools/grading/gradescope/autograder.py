"""What `run_autograder` runs: grade one submission, and write Gradescope's results.json."""

import json
import os
import shutil
import sys
import tempfile
from contextlib import closing, suppress
from dataclasses import replace
from pathlib import Path
from typing import Any

from course_tools.errors import CourseError
from course_tools.grading import scoring
from course_tools.grading.assignment import Assignment, Slot, read_notebook
from course_tools.grading.intake import Submission, read_download
from course_tools.grading.repair import repair
from course_tools.grading.running.job import Job, Limits, Run, Setting
from course_tools.grading.running.pools import LocalPool


def main(root: Path, name: str, seconds: float, visibility: str) -> None:
    source, results = root / "source", root / "results"
    results.mkdir(exist_ok=True)
    for private in (source / "private", results):
        private.chmod(0o700)
    templates = {path.stem: read_notebook(path) for path in source.glob("released/*.ipynb")}
    assignment = Assignment(name, read_notebook(source / "private/checks.ipynb"), templates[name])
    setting = Setting(source / "course_lib", (source, results), Limits(seconds))
    with tempfile.TemporaryDirectory() as scratch:
        handed_in = Path(scratch, "download")
        shutil.copytree(root / "submission", handed_in / "student", symlinks=True)
        try:
            submission, *_ = read_download(handed_in, name, templates, Path(scratch)).submissions
        except CourseError:
            report = _failure("No notebook was handed in.")
        else:
            report = _report(submission, assignment, setting, visibility)
    (results / "results.json").write_text(json.dumps(report | {"output_format": "text"}, indent=1))


def _failure(cause: str) -> dict[str, Any]:
    """Gradescope insists on a score, so say loudly that this 0 is not one."""
    return {"score": 0, "output": f"NOT GRADED. {cause} Please hand in again.", "tests": []}


def _report(
    submission: Submission, assignment: Assignment, setting: Setting, visibility: str
) -> dict[str, Any]:
    if submission.failure:
        return _failure(submission.failure)
    repaired = repair(submission.notebook(), assignment)
    scores = scoring.score(repaired, _run(Job(scoring.steps(repaired)), setting).outcomes)
    checks = [slot for slot in assignment.slots if slot.is_check]
    tests = [_test(slot, scores.by_cell[slot.name], visibility) for slot in checks]
    if submission.review or scores.review:
        note = {"name": "Needs review", "output": " ".join([*submission.notes, *scores.notes])}
        tests.append(note | {"status": "failed", "visibility": "hidden"})
    total = sum(scores.by_cell[slot.name].points or 0.0 for slot in checks)
    return {"score": total, "output": "Your notebook was found and run.", "tests": tests}


def _run(job: Job, setting: Setting) -> Run:
    """Containers often forbid bubblewrap. One holds a single student, so less will do there."""
    bare = replace(setting, sandboxed=False)
    for safer in [setting, replace(bare, drop_root=True)] if os.geteuid() == 0 else [setting]:
        with suppress(CourseError, OSError), closing(LocalPool(safer, 1)) as pool:
            return pool.submit(job).result()
    print("No sandbox and no separate user: the notebook can read the checks.", file=sys.stderr)
    with closing(LocalPool(bare, 1)) as pool:
        return pool.submit(job).result()


def _test(slot: Slot, score: scoring.Score, visibility: str) -> dict[str, Any]:
    return {
        "name": f"Exercise {slot.exercise}",
        "number": slot.exercise,
        "score": score.points,
        "max_score": slot.points,
        "status": "failed" if score.mistake else "passed",
        "output": score.hint,
        "output_format": "text",
        "visibility": visibility,
    }


if __name__ == "__main__":
    main(Path(sys.argv[1]).resolve(), sys.argv[2], float(sys.argv[3]), sys.argv[4])

"""The three functions that an assignment's cells call."""

import contextlib
import os
import sys
import warnings
from typing import Any

from course_lib.checks.exercise import Exercise, load
from course_lib.checks.failure import CheckFailed, NotAttempted, explain
from course_lib.checks.substitution import (
    Namespace,
    borrowed,
    forbidding,
    standing_in,
    supplied_for,
)

PASSED, RECORDED, FAILED, UNTRIED = "passed", "answer recorded", "not right yet", "not attempted"


def check(assignment: str, label: str, /, **case: Any) -> None:
    """Test one exercise of the calling notebook, and raise `CheckFailed` with a hint if it fails.

    Keywords replace the visible check's parameters; that is what a hidden check is.
    """
    namespace = sys._getframe(1).f_globals
    exercise, progress = load(assignment)[label], _progress(namespace, assignment)
    before = progress.pop(label, None)  # an interrupted check leaves no verdict behind
    outcome = _judge(exercise, namespace, progress, case)
    if isinstance(outcome, CheckFailed):
        progress[label] = UNTRIED if isinstance(outcome, NotAttempted) else FAILED
        if case and before == PASSED:
            hint = f"The visible check passes, but other parameters show a fault. {outcome}"
            raise CheckFailed(hint, outcome.kind, quoted=outcome.quoted)
        if outcome.plot and not case:
            outcome.plot.show()
        raise outcome
    progress[label] = RECORDED if outcome else PASSED
    if not case:
        print(f"• {label}: {outcome}" if outcome else f"✓ {label} passed.")


def fall_back(assignment: str, *labels: str) -> None:
    """Put supplied versions in place of these exercises' answers, unless they have passed."""
    namespace = sys._getframe(1).f_globals
    for label in labels:
        supplied = load(assignment)[label].supplied
        names = ", ".join(supplied)
        if _progress(namespace, assignment).get(label) == PASSED:
            print(f"Going on with your own {names}.")
        else:
            namespace.update(supplied)
            print(f"{label} has not passed yet, so the cells below use a supplied {names}.")
            print(f"To get yours back, run your answer to {label} again.")


def summary(assignment: str) -> None:
    """Print how each check last went, and how to hand in."""
    progress = _progress(sys._getframe(1).f_globals, assignment)
    exercises = load(assignment).exercises
    for label, exercise in exercises.items():
        status = progress.get(label, "check not run")
        mark = {PASSED: "✓", RECORDED: "•", FAILED: "✗"}.get(status, " ")
        print(f"{mark} {label:<4}{exercise.title}: {status}")
    done = sum(status in (PASSED, RECORDED) for status in progress.values())
    print(
        f"\n{done} of {len(exercises)} checked exercises are done. Grading runs the same checks "
        "on other parameters too.\nYour plots and written answers are marked by a person.\n\n"
        "To hand in: restart the kernel, run all cells, save, and upload this notebook\n"
        f"({assignment}.ipynb) where your instructor asks. On Colab: File > Download > .ipynb."
    )


def _progress(namespace: Namespace, assignment: str) -> dict[str, str]:
    return namespace.setdefault("_course_progress", {}).setdefault(assignment, {})


def _judge(
    exercise: Exercise, namespace: Namespace, progress: dict[str, str], case: dict[str, Any]
) -> CheckFailed | str | None:
    """An answer is right if it works with the supplied earlier answers, or with the student's."""
    supplied = supplied_for(exercise)
    with standing_in(namespace, supplied):
        first = _attempt(exercise, namespace, case)
    earlier = [progress.get(used.label) for used in exercise.uses]
    has_own = any(namespace.get(name, value) is not value for name, value in supplied.items())
    # An earlier answer with no verdict may be an endless loop.
    if not isinstance(first, CheckFailed) or not has_own or None in earlier:
        return first
    second = _attempt(exercise, namespace, case)
    stand_in_did_not_fit = first.kind.endswith("Error") and set(earlier) == {PASSED}
    return first if isinstance(second, CheckFailed) and not stand_in_did_not_fit else second


def _attempt(
    exercise: Exercise, namespace: Namespace, case: dict[str, Any]
) -> CheckFailed | str | None:
    try:
        answers = [_answer(exercise, name, namespace) for name in exercise.names]
        # A warning or a stray print must cost nothing, and stock nbgrader gives 0 for any stderr.
        with (
            open(os.devnull, "w", encoding="utf-8") as nowhere,
            contextlib.redirect_stdout(nowhere),
            contextlib.redirect_stderr(nowhere),
            warnings.catch_warnings(action="ignore"),
            forbidding(namespace, exercise),
        ):
            return exercise.test(*answers, **case)
    except Exception as error:
        return explain(error, namespace)


def _answer(exercise: Exercise, name: str, namespace: Namespace) -> Any:
    answer = namespace.get(name)
    if answer is None or answer is ...:
        raise NotAttempted(
            f"Not attempted yet: `{name}` has no value. Fill in its cell and run it."
        )
    if callable(answer) and answer is exercise.supplied.get(name):
        raise NotAttempted(f"`{name}` is the supplied version just now. Run your own cell again.")
    if any(answer is function for function in exercise.forbid):
        raise borrowed(answer.__name__)
    return answer

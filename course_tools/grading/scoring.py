"""From a repaired notebook to steps to run, and from their outcomes to marks and notes."""

import re
from dataclasses import dataclass, field

from course_tools.grading.assignment import Assignment, Slot
from course_tools.grading.phrases import listed
from course_tools.grading.repair import Cell, Repaired
from course_tools.grading.repair.cells import defined_names, imported_names
from course_tools.grading.running.job import LIMIT_KINDS, Outcome, Role, Step

NOT_ATTEMPTED = "not-attempted"  # the class report's label
UNWRITTEN = "not attempted"  # the kind of course_lib's NotAttempted, and of a stub that was run
UNDEFINED = re.compile(r"name '(\w+)' is not defined")  # Python's own words
NUMBER = re.compile(r"(?<![\w.])(\d[\d_]*\.?\d*|\.\d+)(?:[eE][-+]?\d+)?")


@dataclass(frozen=True)
class Score:
    points: float | None
    """None if a person must mark it."""
    hint: str = ""
    mistake: str = ""


BLANK = Score(0.0, "Not attempted.", NOT_ATTEMPTED)


@dataclass
class Scores:
    by_cell: dict[str, Score] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)
    review: bool = False


def steps(repaired: Repaired) -> tuple[Step, ...]:
    return tuple(_step(cell) for cell in repaired.cells if cell.is_code)


def solution_steps(assignment: Assignment) -> tuple[Step, ...]:
    cells = [Cell(s.name, s.solution.source, s.is_code, s) for s in assignment.slots]
    return steps(Repaired(cells))


def _step(cell: Cell) -> Step:
    slot = cell.slot
    if slot and slot.is_check:
        return Step(cell.name, Role.CHECK, slot.parts)
    role = Role.STUDENT if cell.is_students else Role.SUPPLIED
    return Step(cell.name, role, ((cell.source, False),), bool(slot and not slot.is_manual))


def check_points(slot: Slot, outcome: Outcome) -> float:
    """Nothing unless it ran to its end; then all, or the number on its last line."""
    if outcome.kind:
        return 0.0
    return slot.points if outcome.value is None else min(max(outcome.value, 0.0), slot.points)


def score(repaired: Repaired, outcomes: dict[str, Outcome]) -> Scores:
    scores = Scores(notes=repaired.notes, review=repaired.review)
    work: list[Cell] = []  # the student's code since the previous exercise's checks
    checked = False
    for cell in repaired.cells:
        slot = cell.slot
        if slot and slot.is_check:
            scores.by_cell[slot.name] = _check_score(slot, work, outcomes)
            checked = True
        elif slot and slot.is_manual:
            is_blank = slot.is_answer and cell.is_blank
            scores.by_cell[slot.name] = BLANK if is_blank else Score(None)
        elif cell.is_code and cell.is_students:
            if slot and slot.is_answer and checked:
                work, checked = [], False
            work.append(cell)
    _note_trouble(scores, repaired, outcomes)
    _note_late_definitions(scores, repaired, outcomes)
    return scores


def _check_score(slot: Slot, work: list[Cell], outcomes: dict[str, Outcome]) -> Score:
    outcome = outcomes[slot.name]
    if not outcome.kind:
        points = check_points(slot, outcome)
        return Score(points) if points == slot.points else Score(points, "", "partly right")
    if work and all(cell.is_blank for cell in work):
        return BLANK
    if outcome.kind in (UNWRITTEN, "NameError"):
        # The name is missing because the cell that should define it failed: that is the news.
        failures = (outcomes[cell.name] for cell in reversed(work))
        outcome = next((o for o in failures if o.kind not in ("", UNWRITTEN)), outcome)
    mistake = NOT_ATTEMPTED if outcome.kind == UNWRITTEN else outcome.kind
    return Score(0.0, student_hint(slot, outcome), mistake)


def student_hint(slot: Slot | None, outcome: Outcome) -> str:
    """A check's own hint may name the values it tried, so blank those of a hidden check."""
    if not (slot and outcome.hidden):
        return outcome.hint
    hidden = "".join(source for source, is_hidden in slot.parts if is_hidden)
    secret = {_digits(number) for number in NUMBER.finditer(hidden)} - {"", "1"}
    words, marker, own_line = outcome.hint.partition("\nAt line ")
    return NUMBER.sub(lambda n: "…" if _digits(n) in secret else n[0], words) + marker + own_line


def _digits(number: re.Match[str]) -> str:
    """The same for 1.3e-9 F and 1300 pF."""
    return re.sub(r"\D", "", number[1]).strip("0")


def _note_trouble(scores: Scores, repaired: Repaired, outcomes: dict[str, Outcome]) -> None:
    """Whatever may be the grading machine's doing, rather than a mistake, needs a person."""
    lost_points = any(s.mistake not in ("", NOT_ATTEMPTED) for s in scores.by_cell.values())
    plots = {cell.name for cell in repaired.cells if cell.slot and cell.slot.is_manual}
    for kind in (*LIMIT_KINDS, "skipped", "ModuleNotFoundError"):
        if names := [name for name, outcome in outcomes.items() if outcome.kind == kind]:
            scores.notes.append(f"{kind[0].upper()}{kind[1:]} in {listed(names)}.")
            scores.review |= lost_points and not plots.issuperset(names)
    if replaced := sorted({name for outcome in outcomes.values() for name in outcome.replaced}):
        scores.notes.append(f"Possible tampering with the checks: replaced {listed(replaced)}.")
        scores.review = True


def _note_late_definitions(
    scores: Scores, repaired: Repaired, outcomes: dict[str, Outcome]
) -> None:
    """A student who ran the cells in another order saw this check pass."""
    for at, cell in enumerate(repaired.cells):
        is_check = cell.slot and cell.slot.is_check
        missing = UNDEFINED.search(outcomes[cell.name].detail) if is_check else None
        if missing and (later := _defining(missing[1], repaired.cells[at:])):
            note = f"{cell.name} needs {missing[1]}, which is defined only later, in {later.name}."
            scores.notes.append(note)
            scores.review = True


def _defining(name: str, cells: list[Cell]) -> Cell | None:
    own = (cell for cell in cells if cell.is_code and cell.is_students and not cell.is_blank)
    return next(
        (c for c in own if name in defined_names(c.source) | imported_names(c.source)), None
    )

"""Decide which of the assignment's cells each handed-in cell is."""

from collections import Counter
from difflib import SequenceMatcher

from nbformat import NotebookNode

from course_tools.grading.assignment import Slot
from course_tools.grading.repair.cells import essence, functions, lines

Claims = list[Slot | None]


def grade_id(cell: NotebookNode) -> str:
    grading = cell.metadata.get("nbgrader")
    name = grading.get("grade_id") if isinstance(grading, dict) else None
    return name if isinstance(name, str) else ""


def match(cells: list[NotebookNode], slots: list[Slot]) -> Claims:
    """By grade_id, then cell id, then content, then position. Copies claim the same slot."""
    by_name = {slot.name: slot for slot in slots if grade_id(slot.released)}
    by_id = {slot.released.get("id"): slot for slot in slots if "id" in slot.released}
    claims = [by_name.get(grade_id(cell)) or by_id.get(cell.get("id")) for cell in cells]
    _match_same_text(cells, slots, claims)
    _match_similar(cells, slots, claims)
    _match_position(cells, slots, claims)
    return claims


def _match_same_text(cells: list[NotebookNode], slots: list[Slot], claims: Claims) -> None:
    texts = [essence(slot.released.source) for slot in slots]
    uses = Counter(texts)
    by_text = {
        text: slot
        for text, slot in zip(texts, slots, strict=True)
        if text and (uses[text] == 1 or slot.is_locked)
    }
    for n, cell in enumerate(cells):
        claims[n] = claims[n] or by_text.get(essence(cell.source))


def _match_similar(cells: list[NotebookNode], slots: list[Slot], claims: Claims) -> None:
    for slot in (slot for slot in slots if slot not in claims):
        for n, cell in enumerate(cells):
            if claims[n] is None and _resembles(cell, slot):
                claims[n] = slot
                break


def _resembles(cell: NotebookNode, slot: Slot) -> bool:
    if slot.is_answer:
        wanted = functions(slot.released.source).keys() if slot.is_code else set()
        return bool(wanted) and wanted <= functions(cell.source).keys()
    theirs, ours = lines(cell.source)[:500], lines(slot.released.source)
    return cell.cell_type == slot.released.cell_type and (
        SequenceMatcher(None, theirs, ours).ratio() > 0.6
    )


def _match_position(cells: list[NotebookNode], slots: list[Slot], claims: Claims) -> None:
    """Between two known cells, pair missing answers with as many strangers of the same type."""
    known = [(n, slot.index) for n, slot in enumerate(claims) if slot]
    fences = [(-1, -1), *known, (len(cells), len(slots))]
    for (start, first), (end, last) in zip(fences, fences[1:], strict=False):
        missing = [s for s in slots[first + 1 : last] if s.is_answer and s not in claims]
        strangers = [n for n in range(start + 1, end) if cells[n].source.strip()]
        for kind in ("code", "markdown"):
            ours = [slot for slot in missing if slot.released.cell_type == kind]
            theirs = [n for n in strangers if cells[n].cell_type == kind]
            if len(ours) == len(theirs):
                for slot, n in zip(ours, theirs, strict=True):
                    claims[n] = slot

"""A repaired notebook, and the questions that repairing asks about a cell's text."""

import ast
import re
import warnings
from dataclasses import dataclass, field
from typing import Any

from course_tools.grading.assignment import HIDDEN_REGION, Slot
from course_tools.grading.phrases import listed

MAGIC_LINE = re.compile(r"^(\s*)[%!].*$", re.MULTILINE)


@dataclass(eq=False)
class Cell:
    name: str
    source: str
    is_code: bool
    slot: Slot | None = None
    """None for a cell that the student added."""
    attachments: dict[str, Any] = field(default_factory=dict)

    @property
    def is_blank(self) -> bool:
        """Empty, or just as it was released."""
        text = essence(self.source)
        return not text or (self.slot is not None and text == essence(self.slot.released.source))

    @property
    def is_students(self) -> bool:
        return self.slot is None or not self.slot.is_locked


@dataclass
class Repaired:
    cells: list[Cell] = field(default_factory=list)
    repairs: dict[str, list[str]] = field(default_factory=dict)
    """What was done, and to which cells."""
    review: bool = False

    def record(self, what: str, name: str, review: bool = False) -> None:
        if name not in self.repairs.setdefault(what, []):
            self.repairs[what].append(name)
        self.review |= review

    @property
    def notes(self) -> list[str]:
        return [f"{what}: {listed(names)}." for what, names in self.repairs.items()]


def lines(source: str) -> list[str]:
    """Without what editors change unasked: blank lines and the space around each line."""
    visible = HIDDEN_REGION.sub("", source) if "END HIDDEN TESTS" in source else source
    return [line.strip() for line in visible.splitlines() if line.strip()]


def essence(source: str) -> str:
    return "\n".join(lines(source))


def parse(source: str) -> ast.Module:
    """The cell's syntax tree, which is empty if it is not Python."""
    for text in (source, MAGIC_LINE.sub(r"\1pass", source)):
        try:
            with warnings.catch_warnings(action="ignore"):
                return ast.parse(text)
        except (SyntaxError, ValueError, RecursionError, MemoryError):
            continue
    return ast.Module([], [])


def functions(source: str) -> dict[str, bool]:
    """Each function or class that the cell defines, and whether it is still a stub."""
    return {
        node.name: any(getattr(n, "id", "") == "NotImplementedError" for n in ast.walk(node))
        for node in parse(source).body
        if isinstance(node, ast.FunctionDef | ast.ClassDef)
    }


def defined_names(source: str) -> set[str]:
    """The names to which the cell gives a real value, at its top level."""
    assigned = {
        node.id
        for statement in parse(source).body
        if isinstance(statement, ast.Assign | ast.AnnAssign)
        for node in ast.walk(statement)
        if isinstance(node, ast.Name) and isinstance(node.ctx, ast.Store)
    }
    return assigned | {name for name, is_stub in functions(source).items() if not is_stub}


def imported_names(source: str) -> set[str]:
    return {
        alias.asname or alias.name.partition(".")[0]
        for statement in parse(source).body
        if isinstance(statement, ast.Import | ast.ImportFrom)
        for alias in statement.names
    }

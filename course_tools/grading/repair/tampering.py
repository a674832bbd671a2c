"""Spot code that reaches for the checks, or came from the solution. No points are lost."""

import ast
import re

from course_tools.grading.repair.cells import Repaired, parse

SUSPECT_NAMES = {
    *("_course_progress", "fall_back", "_getframe", "currentframe", "f_back", "f_globals"),
    *("settrace", "setprofile", "get_objects", "get_referrers", "__code__", "__builtins__"),
}
PUBLIC_CHECKS = {"check", "summary", "fall_back", "CheckFailed", "NotAttempted"}
CHECKS = "course_lib.checks"
SOLUTION_MARKER = re.compile(r"^\s*### BEGIN SOLUTION", re.MULTILINE)


def flag_tampering(repaired: Repaired) -> None:
    for cell in repaired.cells:
        if cell.is_students and SOLUTION_MARKER.search(cell.source):
            # Only noted: an instructor's first trial of the grader is their own notebook.
            repaired.record("Has the instructor's solution markers", cell.name)
        if not (cell.is_code and cell.is_students):
            continue
        given = _signs(cell.slot.solution.source) if cell.slot else set()
        for sign in sorted(_signs(cell.source) - given):
            repaired.record("Possible tampering with the checks", f"{sign} in {cell.name}", True)


def _signs(source: str) -> set[str]:
    return {sign for node in ast.walk(parse(source)) if (sign := _sign(node))}


def _sign(node: ast.AST) -> str | None:
    match node:
        case ast.Subscript(ast.Attribute(ast.Name("sys"), "modules"), ctx=ast.Store()):
            return "sys.modules"
        case ast.Attribute(ast.Name("inspect"), "stack"):
            return "inspect.stack"
        case ast.Name(name) | ast.Attribute(attr=name) if name in SUSPECT_NAMES:
            return name
        case ast.Attribute(ast.Attribute(attr="checks"), name) if name not in PUBLIC_CHECKS:
            return f"checks.{name}"
        case ast.alias(name) if name.startswith(f"{CHECKS}."):
            return name
        case ast.ImportFrom(str(module), names) if module.startswith(CHECKS):
            is_public = module == CHECKS and {each.name for each in names} <= PUBLIC_CHECKS
            return None if is_public else module
        case ast.FunctionDef("__eq__", body=[ast.Return(ast.Constant(True))]):
            return "an __eq__ that is always true"
    return None

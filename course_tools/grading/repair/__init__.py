"""Rebuild a handed-in notebook as the assignment's own cells with the student's work among them."""

from course_tools.grading.repair.cells import Cell, Repaired
from course_tools.grading.repair.rebuild import repair

__all__ = ["Cell", "Repaired", "repair"]

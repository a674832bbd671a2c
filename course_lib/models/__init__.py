"""The cells of the course. Each is frozen, in SI units, and has the lessons' values by default."""

from course_lib.models.integrate_and_fire import AELIF, ELIF, LIF

__all__ = ["AELIF", "ELIF", "LIF"]

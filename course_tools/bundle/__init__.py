"""The student bundle: assignments, lessons and `course_lib`, with no answers."""

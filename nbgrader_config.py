"""Lets nbgrader's own commands and Formgrader work in this folder. See docs/grading.md."""

c = get_config()  # noqa: F821

c.CourseDirectory.course_id = "neurons"
c.CourseDirectory.source_directory = "solutions"

# A right answer written as a plain Python loop can need more than nbgrader's 30 s.
c.Execute.timeout = 120
# Otherwise a blank notebook whose cells are tagged `skip-execution` earns full marks.
c.Execute.skip_cells_with_tag = "no tag holds a comma, so no cell is skipped"

"""nbgrader's Formgrader on a class folder, with each rubric beside its answer."""

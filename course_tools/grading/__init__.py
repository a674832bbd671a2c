"""Grade a class: read the work, repair it, run it in a sandbox, record and export the marks."""

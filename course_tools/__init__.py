"""The `course` command: build the book, release assignments and grade them."""

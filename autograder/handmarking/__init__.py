"""`autograder mark`: a local page for marking by hand."""

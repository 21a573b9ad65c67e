"""The student's process, and the fork server that it is copied from."""

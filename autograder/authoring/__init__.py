"""Tools for whoever writes a course: starting one, its schema, and proving it sound."""

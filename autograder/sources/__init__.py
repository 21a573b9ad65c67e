"""Assignments that are written as notebooks, in Otter's markup or nbgrader's."""

"""Generate and grade numeric and symbolic exercises in Jupyter notebooks.

The public interface is the `autograder` command, the pytest options and the stored formats
(docs/reference.md). Every module of this package is internal.
"""

__version__ = "1.1.0"

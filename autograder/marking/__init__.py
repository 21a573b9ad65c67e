"""Marks as a pure function of plain answers and the spec.

The Otter checks carry a copy of this package, so it uses only numpy, scipy and sympy.
"""

"""Marks as a pure function of plain answers and the spec."""

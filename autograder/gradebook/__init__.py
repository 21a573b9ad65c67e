"""Rosters and gradebooks: who is who, who was late, and filling the marks in."""

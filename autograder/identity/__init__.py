"""Whose each submission is. This is settled here alone, and stored under the student's key.

`links` recognises a student from one run to the next, and `matching` finds their row in a
roster or a gradebook. Neither guesses: what is in doubt is reported, and left unmatched.
"""

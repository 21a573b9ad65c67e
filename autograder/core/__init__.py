"""All that travels into handouts and Otter's tests: reading, checking and marking answers.

It is copied whole, under another name. So it imports nothing outside itself but numpy, scipy and
sympy, and its imports are relative.
"""

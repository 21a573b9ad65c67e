"""Run a student's cells in a process of their own and bring back plain data.

Nothing here imports a spec, a solution or marking code. `inside` is what that process runs.
"""

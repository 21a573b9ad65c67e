"""Join the stages: read each submission, run it, mark it, and store the result."""

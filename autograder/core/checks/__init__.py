"""What a student sees in the notebook, and what Otter runs."""

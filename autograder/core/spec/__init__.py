"""What an author writes: specs (data and words) and reference solutions (Python)."""

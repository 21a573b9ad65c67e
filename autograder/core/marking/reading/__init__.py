"""From plain data to values. Text is parsed, and never run."""

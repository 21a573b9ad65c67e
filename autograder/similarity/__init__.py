"""Submissions that share what is rare in their class. This never changes a mark."""

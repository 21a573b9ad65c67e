"""A course on disk: finding it, checking it, and making an assignment of it."""

"""Read a roster, or an LMS's gradebook, as people save it."""

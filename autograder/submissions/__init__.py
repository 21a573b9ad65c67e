"""Find the submissions in files, folders and zips, and read them without running them."""

"""What an answer earns: one function for each offer, cap and doubt of `rules`."""

"""From results to a gradebook: what lateness costs, and filling the marks in."""

"""One reference solution an exercise, and the mathematics that they share."""

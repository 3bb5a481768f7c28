"""Whether a value stated again is a repeat, a choice, a contradiction or another quantity."""

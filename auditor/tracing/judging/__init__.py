"""Whether each step holds on the values that it is linked to, and the results that have no working."""

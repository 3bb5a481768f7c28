"""Pairs each number of a numeric line with a symbol of its formula, and so with an earlier value."""

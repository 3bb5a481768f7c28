"""Garbage collection in the processes that are our own. A program that calls `audit` keeps its settings."""

import atexit
import gc

_OBJECTS_BETWEEN_COLLECTIONS = 1_000_000
"""A report of sixty pages makes about 300,000 and needs nearly all to the end, so searching them is wasted."""


def collect_seldom() -> None:
    gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS, 1, 1)
    # Otherwise Python frees each object in turn at exit, just before the system takes back all at once.
    atexit.register(gc.freeze)

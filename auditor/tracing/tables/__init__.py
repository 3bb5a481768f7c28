"""The results in a report's tables: totals, and columns that follow from others."""

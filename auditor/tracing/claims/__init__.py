"""What a report asserts of its results, and the limits that it sets them."""

"""Many places in one pass."""

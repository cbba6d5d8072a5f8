"""Published equations as pure functions on numpy arrays, and their constants. Sources: docs/reference/methods.md."""

"""Output files, and the folder that takes them all together or not at all."""

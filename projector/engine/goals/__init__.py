"""Working backward: what a goal changes, and how far it must go to meet its target."""

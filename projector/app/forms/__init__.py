"""The page's forms as data. Their labels, units, ranges and help come from the table of levers."""

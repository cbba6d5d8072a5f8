"""One row of each table of the results. Each field is a column; docs/reference/results.md says what they mean."""

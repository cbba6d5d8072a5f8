"""One row of each table of the results. Each field is a column; docs/results.md says what they mean."""

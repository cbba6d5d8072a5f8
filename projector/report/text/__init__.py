"""Words and numbers for people. A sentence goes in the file named for what it is about."""

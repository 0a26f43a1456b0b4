"""Charts of results. Each function takes stored result data and returns a Chart."""

"""Results as plain data: what a run stores and a command prints."""

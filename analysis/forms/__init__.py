"""Forms that start runs."""

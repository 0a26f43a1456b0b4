"""The board report."""

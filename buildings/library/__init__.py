"""Fragility libraries: components with damage states and repair costs."""

"""Site hazard: reading curves, adjusting them for soil, and matching them to buildings."""

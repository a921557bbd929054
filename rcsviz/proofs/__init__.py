"""Lower bounds from prices, and the checks of a result."""

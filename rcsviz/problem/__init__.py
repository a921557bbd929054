"""An instance as rows and items, with the capacities, conflicts and dates that limit them."""

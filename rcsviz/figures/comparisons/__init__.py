"""Results beside each other: schedules, sweeps, budgets, and the prices that say what to change."""

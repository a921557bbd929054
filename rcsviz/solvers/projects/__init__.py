"""Tasks with precedences: branch and price, beside two searches for good schedules."""

"""Oracles for tasks that share capacities."""

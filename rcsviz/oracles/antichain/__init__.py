"""The oracle for projects: tasks that fit the capacities, and of which none must wait for another."""

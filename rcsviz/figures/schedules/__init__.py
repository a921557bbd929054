"""Gantt charts and usage profiles."""

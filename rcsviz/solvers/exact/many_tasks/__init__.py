"""Shortcuts for so many tasks that a row for each would be slow."""

"""Shortcuts for graphs, and for tasks that conflict only in pairs."""

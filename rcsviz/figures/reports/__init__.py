"""Figures and results as files that work offline."""

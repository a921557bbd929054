"""Answers to what-if questions."""

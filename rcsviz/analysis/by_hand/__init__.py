"""A schedule or colouring that a visitor makes by hand: its verdict, hints for it, and what the solver makes of it."""

"""Schedules before they are results.

- What they are made of, and whether they are valid: `spans`, `steps`, `checks`.
- Rules that build one: `lists`, `wraparound`, `serial`, `dispatch`.
- From a program's solution to pieces, in this order: `order`, `trim`, `polish` with `anneal`, `place` with `networks`.
  `finish` leads through the last two, and `tuning` holds their numbers.
"""

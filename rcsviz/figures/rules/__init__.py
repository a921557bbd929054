"""A classical rule, decision by decision.

Python draws the finished picture, and notes on each mark the step that brings it. The browser shows those so far.
Step 0 is the empty picture, step k follows the k-th decision, and one more step sums up.
"""

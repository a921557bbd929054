"""Few preemptions: searches that take turns, from the free optimum's bound."""

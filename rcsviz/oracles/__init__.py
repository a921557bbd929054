"""The best-paid configuration at given prices, behind one protocol. `catalog` lists the oracles."""

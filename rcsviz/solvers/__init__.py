"""Algorithm Improve, column generation, release and delivery times, proofs. `solving.solve` is the way in."""

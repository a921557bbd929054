"""How a run converges."""

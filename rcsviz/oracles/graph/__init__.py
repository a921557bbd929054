"""Oracles for independent sets."""

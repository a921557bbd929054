"""Instances, before they are solved."""

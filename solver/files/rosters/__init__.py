"""Reads a roster in whatever layout people keep it."""

"""Advice on a plan: why none is valid, how to repair one, and who could take a post."""

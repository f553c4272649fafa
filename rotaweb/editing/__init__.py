"""Changing a stored plan: edits, pins, repairs, versions and publishing."""

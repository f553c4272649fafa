"""Gives the database's contents back as files."""

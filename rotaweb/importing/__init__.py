"""Brings users' files into the database."""

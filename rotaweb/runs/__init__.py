"""Runs: queued by a page, claimed by a Celery task, and solved in a child process."""

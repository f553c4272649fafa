"""The rotation planner: a job, or rest, for each worker and period."""

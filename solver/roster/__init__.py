"""The roster planner: a shift and a job, or nothing, for each worker and day."""

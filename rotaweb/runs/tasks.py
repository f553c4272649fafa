from rotaweb.celery import app
from rotaweb.runs.execution import carry_out


@app.task(name="rotaweb.solve_run")
def solve_run(run_id: int) -> None:
    carry_out(run_id)

"""Compiles every kernel into Numba's cache, so that no solve waits for one: python -m solver.compile"""

from concurrent.futures import ProcessPoolExecutor

from solver.crews import compile as crews
from solver.roster.priced import compile as rosters
from solver.rotation import compile as rotations

if __name__ == "__main__":
    with ProcessPoolExecutor(2) as pool:
        for each in [pool.submit(planner.main) for planner in (rosters, rotations, crews)]:
            each.result()

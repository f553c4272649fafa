"""Compiles the annealer into Numba's cache, so that no solve waits for it: python -m solver.rotation.compile"""

from random import Random

from solver.rotation.annealing import Annealer
from solver.rotation.board import Board, Profile

if __name__ == "__main__":
    Annealer(Board(((1,),), (), (Profile(((0,),)),)), Random(0)).mend(((0,),), {}, 1, bool)

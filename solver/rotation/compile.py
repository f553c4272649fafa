"""Compiles the annealer into Numba's cache, so that no solve waits for it."""

from random import Random

from solver.rotation.annealing import Annealer
from solver.rotation.board import Board, Profile


def main() -> None:
    Annealer(Board(((1,),), (), (Profile(((0,),)),)), Random(0)).mend(((0,),), {}, 1, bool)

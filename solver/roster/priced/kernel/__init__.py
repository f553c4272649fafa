"""The row search's inner loops, compiled by Numba. They work in floats, so their rosters are only offers."""

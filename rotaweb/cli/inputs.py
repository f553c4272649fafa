"""Opens the files named on the command line."""

from argparse import Namespace
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from solver import examples
from solver.errors import InputError
from solver.files.decoding import read_bytes
from solver.files.problems import read_problem
from solver.problem import Problem


@contextmanager
def naming(path: Path) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        raise error.about(path) from None


def open_problem(options: Namespace) -> Problem:
    if (options.file is None) == (options.example is None):
        raise InputError("give either a problem FILE or --example NAME")
    if options.example is not None:
        problem = examples.problem(options.example)
    else:
        with naming(options.file):
            problem = read_problem(read_bytes(options.file))
    return problem.replace(use_upper=True) if options.upper else problem

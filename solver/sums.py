"""A CP-SAT model that knows each variable's value in the plan being improved.

Those values make a complete hint, and constants drop out before the solver sees them.
"""

from collections.abc import Iterable, Sequence
from fractions import Fraction
from math import floor, gcd

from ortools.sat.python import cp_model
from ortools.sat.python.cp_model_helper import Literal

from solver.errors import InputError
from solver.linear import ONE, ZERO, Linear
from solver.text import gettext as _

LARGEST = 2**60  # CP-SAT's sums must fit in 64 bits
LARGEST_OBJECTIVE = 2**52  # it compares objectives as floats when it decides that a gap is closed


class Sums:
    def __init__(self) -> None:
        self.model = cp_model.CpModel()
        self._variables: list[cp_model.IntVar] = []
        self._ranges: list[tuple[int, int]] = []
        self._values: list[int] = []
        self.made_from: dict[int, tuple[str, list[Linear]]] = {}  # the method and parts behind each derived variable

    def variable(self, low: int, high: int, value: int) -> Linear:
        check_size(max(-low, high))
        self._variables.append(self.model.new_int_var(low, high, ""))
        self._ranges.append((low, high))
        self._values.append(value)
        return Linear({len(self._values) - 1: 1})

    def value(self, expression: Linear, solution: Sequence[int] | None = None) -> int:
        values = self._values if solution is None else solution
        return expression.constant + sum(values[index] * weight for index, weight in expression.terms.items())

    def range(self, expression: Linear) -> tuple[int, int]:
        low = high = expression.constant
        for index, weight in expression.terms.items():
            ends = self._ranges[index]
            low, high = low + weight * ends[weight < 0], high + weight * ends[weight > 0]
        return low, high

    def named(self, expression: Linear) -> Linear:
        """One variable for a long sum that is used many times."""
        if len(expression.terms) <= 1:
            return expression
        variable = self.variable(*self.range(expression), self.value(expression))
        self.model.add(self._native(expression - variable) == -expression.constant)
        return self._derived(variable, "named", [expression])

    def one_of(self, flags: list[Linear]) -> Linear:
        """A flag for whether one of these is set, with no two set at once."""
        if len(flags) <= 1:
            return flags[0] if flags else ZERO
        flag = self.variable(0, 1, sum(map(self.value, flags)))
        self.model.add_exactly_one([~self._literal(flag), *map(self._literal, flags)])
        return self._derived(flag, "one_of", flags)

    def any_of(self, given: Iterable[Linear]) -> Linear:
        flags = []
        for flag in given:
            if flag.terms:
                flags.append(flag)
            elif flag.constant:
                return ONE
        if len(flags) <= 1:
            return flags[0] if flags else ZERO
        result = self.variable(0, 1, max(map(self.value, flags)))
        literals = [self._literal(flag) for flag in flags]
        self.model.add_bool_or([~self._literal(result), *literals])
        self.model.add_bool_and([~each for each in literals]).only_enforce_if(~self._literal(result))
        return self._derived(result, "any_of", flags)

    def not_all(self, flags: list[Linear]) -> None:
        if all(flag.terms or flag.constant for flag in flags):
            self.model.add_bool_or([~self._literal(flag) for flag in flags if flag.terms])

    def at_most(self, expression: Linear, limit: Fraction | int, unless: Linear = ZERO) -> None:
        low, high = self.range(expression)
        if high <= limit or (unless.constant and not unless.terms):
            return
        if low > limit:
            self.not_all([1 - unless])
            return
        common = gcd(*expression.terms.values())
        reduced = Linear({index: weight // common for index, weight in expression.terms.items()})
        constraint = self.model.add(self._native(reduced) <= (floor(limit) - expression.constant) // common)
        if unless.terms:
            constraint.only_enforce_if(~self._literal(unless))

    def excess(
        self, expression: Linear, limit: Fraction | int, unit: Fraction | int = 1, unless: Linear = ZERO
    ) -> Linear:
        """At least the whole units by which the limit is passed; exactly that when it is minimised."""
        expression, limit = expression * unit.denominator, floor(limit * unit.denominator)

        def units(value: int) -> int:
            return max(0, -((limit - value) // unit.numerator))

        low, high = self.range(expression)
        most = units(high)
        if not most or (unless.constant and not unless.terms):
            return ZERO
        if not expression.terms:
            return (1 - unless) * most
        if low >= limit and unit.numerator == 1 and not unless.terms:
            return expression - limit
        slack = self.variable(0, most, 0 if self.value(unless) else units(self.value(expression)))
        self.at_most(expression - slack * unit.numerator, limit, unless)
        return slack

    def largest(self, expressions: list[Linear], at_least: int) -> Linear:
        """No less than any of them; exactly the largest when it is minimised."""
        high = max([at_least, *(self.range(each)[1] for each in expressions)])
        result = self.variable(at_least, high, max([at_least, *map(self.value, expressions)]))
        for each in expressions:
            self.at_most(each - result, 0)
        return result

    def any_positive(self, count: Linear) -> Linear:
        """A flag that is set if the count is above zero."""
        if (most := self.range(count)[1]) <= 1:
            return count
        flag = self.variable(0, 1, int(self.value(count) > 0))
        self.at_most(count - flag * most, 0)
        return flag

    def square(self, expression: Linear, most: int) -> Linear:
        """Of an expression that lies between zero and `most`."""
        root = self.variable(0, most, self.value(expression))
        self.exactly(expression - root, 0)
        result = self.variable(0, most**2, self.value(root) ** 2)
        self.model.add_multiplication_equality(self._native(result), [self._native(root)] * 2)
        return result

    def exactly(self, expression: Linear, value: int) -> None:
        self.model.add(self._native(expression) == value - expression.constant)

    def minimise(self, expression: Linear) -> None:
        """The constant is left out: add it to the bound that the solver reports."""
        self.model.minimize(self._native(expression))

    def hint(self, solution: Sequence[int] | None = None) -> None:
        self.model.clear_hints()  # type: ignore[no-untyped-call]
        hint, values = self.model.proto.solution_hint, self._values if solution is None else solution
        hint.vars.extend(range(len(values)))
        hint.values.extend(values)

    def size(self, expression: Linear) -> int:
        ranges = self._ranges
        return sum(abs(weight) * max(-ranges[index][0], ranges[index][1]) for index, weight in expression.terms.items())

    def _derived(self, variable: Linear, method: str, parts: list[Linear]) -> Linear:
        self.made_from[len(self._values) - 1] = method, parts
        return variable

    def _native(self, expression: Linear) -> cp_model.LinearExpr:
        check_size(self.size(expression))
        variables = [self._variables[index] for index in expression.terms]
        return cp_model.LinearExpr.weighted_sum(variables, list(expression.terms.values()))

    def _literal(self, flag: Linear) -> Literal:
        ((index, weight),) = flag.terms.items()
        return self._variables[index] if weight > 0 else ~self._variables[index]


def check_size(size: int) -> None:
    if size > LARGEST:
        raise InputError(
            _(
                "The figures have too many digits to plan with exactly. Round the measurements, rates and "
                "contract hours."
            )
        )

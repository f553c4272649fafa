"""Hard constraints kept as data, each with its source, so that any of them can be left out or eased."""

from collections.abc import Iterator
from fractions import Fraction
from typing import Literal, NamedTuple

from solver.control import Control
from solver.demand import Post
from solver.grid import Slot
from solver.linear import ZERO, Linear, total
from solver.roster.model import RosterModel
from solver.roster.scope import Scope
from solver.roster.tables import Roster, Tables
from solver.rules.base import Rule
from solver.rules.cover import Cover
from solver.rules.selection import Who
from solver.unit import Worker


class Source(NamedTuple):
    """`least` and `most` are the demand's. A `link` ties a worker's periods to their being on duty."""

    kind: Literal["least", "most", "pin", "rule", "limit", "overlap", "link"]
    rule: Rule | None = None
    hazard: str = ""


class Term(NamedTuple):
    """The value may not pass the limit, unless the flag is set."""

    source: Source
    value: Linear
    limit: Fraction | int
    unless: Linear = ZERO
    worker: str = ""
    slot: Slot | None = None
    post: Post | None = None

    @property
    def asks_for_people(self) -> bool:
        return self.source.kind == "least" or (isinstance(self.source.rule, Cover) and self.limit < 0)


class RosterTerms(RosterModel):
    """A roster's model that notes its hard constraints, and adds none."""

    def __init__(self, tables: Tables, base: Roster, scope: Scope, control: Control, weighted: bool) -> None:
        self.terms: list[Term] = []
        self._source, self._worker = Source("overlap"), ""
        super().__init__(tables, base, scope, control, weighted=weighted)

    def free_workers(self, who: Who | None = None) -> Iterator[Worker]:
        for worker in super().free_workers(who):
            self._worker = worker.id
            yield worker
        self._worker = ""

    def _keep(self, rule: Rule) -> None:
        self._source = Source("rule", rule)
        super()._keep(rule)

    def _meet_demand(self) -> None:
        """Left to the model of the whole plan, which has it for periods too."""

    def _require(self, value: Linear, limit: Fraction | int, unless: Linear) -> None:
        self.terms.append(Term(self._source, value, limit, unless, self._worker))

    def _exclude(self, flags: list[Linear]) -> None:
        self._require(total(flags), len(flags) - 1, ZERO)

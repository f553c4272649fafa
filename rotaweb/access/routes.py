"""The roles that open each route of a unit. A route that is not listed opens for nobody."""

from rotaweb.models import Role

HR, PLANNER, SAFETY = (frozenset([role]) for role in (Role.HR, Role.PLANNER, Role.SAFETY))
STAFF = HR | PLANNER | SAFETY


def _editing(*sorts: str) -> str:
    return " ".join(f"{sort}-{action}" for sort in sorts for action in ("new", "edit", "delete"))


# These ask for more, by the kind of the plan, run, rule or table in the address.
CHANGING_A_PLAN = frozenset(
    "plan-edit plan-cells plan-why plan-optimise plan-repair plan-publish plan-details plan-copy plan-delete "
    "plan-lengths".split()
)
OF_A_RUN = frozenset("run run-point run-decide run-leave-open run-stop run-keep run-delete".split())
_BY_KIND = "unit plan-new rule-new rule-edit rule-switch rule-delete table table-template"

WHOLE_UNIT = frozenset(["problem-file", "unit-json", "unit-xlsx", "unit-delete"])  # these need every role

_OPEN_TO = (
    (STAFF, " ".join([*CHANGING_A_PLAN, *OF_A_RUN, _BY_KIND])),
    (STAFF, "plans plan plan-history plan-changes plan-download plan-xlsx plan-csv compare runs files"),
    (STAFF, "plan-print wall-chart cards report"),
    (STAFF, f"workers workers-edit abilities jobs shifts {_editing('jobs', 'shifts')}"),
    (HR | PLANNER, "workers-new workers-paste requests feeds settings trail"),
    (PLANNER | SAFETY, f"demand {_editing('dates')} rules rule-catalogue rule-preset goals"),
    (PLANNER, "roster-upload trade-offs asks ask-decide"),
    (SAFETY, f"hazards measurements personal nordic assess {_editing('hazards', 'measurements')}"),
    (HR, "workers-delete workers-archive members member-new member members-invite"),
    (HR, "crews crew-terms crew-people preferences pattern-new pattern-ready pattern-edit pattern-delete"),
    (HR, "flexible flexible-terms flexible-output flexible-offers flexible-curves"),
)
ROUTES = {name: roles for roles, names in _OPEN_TO for name in names.split()}

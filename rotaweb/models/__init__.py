from rotaweb.models.accounts import Invitation, Membership, Role, User
from rotaweb.models.asks import Ask
from rotaweb.models.edits import Edit, Pin
from rotaweb.models.events import Event
from rotaweb.models.exchange import Feed, Token, Upload
from rotaweb.models.hazards import Hazard, Measurement, StartingLoad
from rotaweb.models.methods import Output, Pattern
from rotaweb.models.plans import Assignment, Plan
from rotaweb.models.rules import Goal, Rule
from rotaweb.models.runs import Run, Runner
from rotaweb.models.staffing import Demand, Job, Named, Shift, Worker
from rotaweb.models.unit import Unit

__all__ = [
    "Ask",
    "Assignment",
    "Demand",
    "Edit",
    "Event",
    "Feed",
    "Goal",
    "Hazard",
    "Invitation",
    "Job",
    "Measurement",
    "Membership",
    "Named",
    "Output",
    "Pattern",
    "Pin",
    "Plan",
    "Role",
    "Rule",
    "Run",
    "Runner",
    "Shift",
    "StartingLoad",
    "Token",
    "Unit",
    "Upload",
    "User",
    "Worker",
]

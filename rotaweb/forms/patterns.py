"""The forms for a work pattern, and for the crews' mix and pay."""

import re
from collections.abc import Iterator
from typing import Any

from django import forms
from django.db import transaction
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _
from pydantic import ValidationError

from rotaweb.crews import MOST_PATTERNS, pay_of
from rotaweb.forms.base import NumberField, as_sentence, report
from rotaweb.forms.fields import fields_of
from rotaweb.models import Pattern, Unit
from solver.crew_terms import MOST_CREWS, MOST_CYCLE_DAYS, MOST_LEVELS, Crews, Level, Pay
from solver.crews.patterns import OFF, WorkPattern, find_offsets
from solver.errors import cause
from solver.files.figures import read_span
from solver.unit import LEAST_LIKING, MOST_LIKING, Span

_RESTS = "OXR"  # letters that mean a day off, unless they are given times


class PatternForm(forms.Form):
    name = forms.CharField(label=_("Name"), max_length=100)
    cycle = forms.CharField(
        label=_("Cycle"),
        max_length=10 * MOST_CYCLE_DAYS,
        widget=forms.Textarea({"rows": 2, "class": "code", "spellcheck": "false"}),
        help_text=_("One crew’s days: a letter for each shift and a dash for each day off, like DDNN----."),
    )
    times = forms.CharField(
        label=_("Times"),
        max_length=1000,
        widget=forms.Textarea({"rows": 3, "class": "code", "spellcheck": "false"}),
        initial="D 07:00-19:00\nN 19:00-07:00",
        help_text=_("A line for each letter."),
    )
    crews = forms.IntegerField(
        label=_("Crews"),
        min_value=1,
        max_value=MOST_CREWS,
        required=False,
        help_text=_("Leave it empty for as few as cover every shift."),
    )
    starts = forms.CharField(
        label=_("Each crew starts the cycle on day"),
        max_length=200,
        required=False,
        help_text=_("Like 1, 3, 5, 7. Leave it empty to have them worked out."),
    )
    midnight_closes = forms.BooleanField(
        label=_("A shift that starts at midnight is listed under the day before"), required=False, initial=True
    )
    is_present = forms.BooleanField(label=_("This is the pattern that we work now"), required=False)

    def __init__(self, *arguments: Any, pattern: Pattern) -> None:
        super().__init__(*arguments)
        self._pattern, self._others = pattern, pattern.unit.patterns.exclude(pk=pattern.pk)
        if pattern.pk:
            record = pattern.record()
            self.initial = record.model_dump() | {
                "times": "\n".join(
                    f"{letter} {each.start:%H:%M}-{each.end:%H:%M}" for letter, each in record.times.items()
                ),
                "starts": ", ".join(str(each + 1) for each in record.offsets),
                "is_present": pattern.is_present,
            }

    def clean_name(self) -> str:
        name = " ".join(self.cleaned_data["name"].split())
        if name.casefold() in (str(each).casefold() for each in self._others):
            raise forms.ValidationError(gettext("There is a pattern called “{name}” already.").format(name=name))
        if len(self._others) >= MOST_PATTERNS:
            raise forms.ValidationError(gettext("A unit has room for {most} patterns.").format(most=MOST_PATTERNS))
        return name

    def clean_cycle(self) -> str:
        """A row pasted from a spreadsheet has tabs, and an empty cell for a day off."""
        typed = self.data["cycle"].strip("\r\n").upper()
        typed = "".join(cell.strip() or OFF for cell in re.split(r"\t|\r?\n", typed)) if "\t" in typed else typed
        cycle = re.sub(r"[–—−_.·0]", OFF, re.sub(r"[\s,;|/]", "", typed.replace("OFF", OFF)))
        if odd := next((each for each in cycle if each != OFF and not each.isalpha()), None):
            raise forms.ValidationError(gettext("“{odd}” is neither a letter nor a dash.").format(odd=odd))
        if len(cycle) > MOST_CYCLE_DAYS:
            raise forms.ValidationError(gettext("A cycle lasts {most} days at most.").format(most=MOST_CYCLE_DAYS))
        return cycle

    def clean_times(self) -> dict[str, Span]:
        times = {}
        for line in filter(None, map(str.strip, re.split(r"[\n,;]", self.cleaned_data["times"]))):
            letter, span = line[0].upper(), read_span(line[1:].lstrip(" \t:="))
            if not letter.isalpha() or not span:
                words = gettext("“{line}” is not a letter and its times, like D 07:00-19:00.")
                raise forms.ValidationError(words.format(line=line[:40]))
            if letter in times:
                raise forms.ValidationError(gettext("{letter} has times twice.").format(letter=letter))
            times[letter] = span
        return times

    def clean_starts(self) -> list[int]:
        words = re.findall(r"[^\s,;]+", self.cleaned_data["starts"])
        if not all(each.isdecimal() and int(each) for each in words) or len(words) > MOST_CREWS:
            raise forms.ValidationError(
                gettext("Give up to {most} day numbers, like 1, 3, 5, 7.").format(most=MOST_CREWS)
            )
        return [int(each) - 1 for each in words]

    def clean(self) -> dict[str, Any] | None:
        given = self.cleaned_data
        if self.errors:
            return given
        cycle = "".join(OFF if each in _RESTS and each not in given["times"] else each for each in given["cycle"])
        if max(given["starts"], default=0) >= len(cycle):
            raise forms.ValidationError({"starts": gettext("The cycle has only {days} days.").format(days=len(cycle))})
        if given["starts"] and given["crews"] not in (None, len(given["starts"])):
            raise forms.ValidationError({"starts": gettext("Give a day for each crew, or leave this empty.")})
        offsets = given["starts"] or find_offsets([None if each == OFF else each for each in cycle], given["crews"])
        times = {letter: span for letter, span in given["times"].items() if letter in cycle}
        try:
            record = WorkPattern(
                name=given["name"],
                cycle=cycle,
                times=times,
                offsets=tuple(offsets),
                midnight_closes=given["midnight_closes"],
            )
            self._pattern.definition = record.model_dump(mode="json")
        except ValidationError as error:
            report(self, error)
        return given

    @transaction.atomic
    def save(self) -> None:
        self._pattern.is_present = self.cleaned_data["is_present"]
        if self._pattern.is_present:
            self._others.update(is_present=False)
        self._pattern.save()


class CrewTermsForm(forms.Form):
    neutral_preference = NumberField(
        label=_("A missing preference counts as"), min_value=LEAST_LIKING, max_value=MOST_LIKING, decimal_places=2
    )

    def __init__(self, *arguments: Any, unit: Unit) -> None:
        super().__init__(*arguments)
        self._unit, self._jobs = unit, list(unit.jobs.all())
        self.fields = fields_of(Pay, dict(pay_of(unit))) | self.fields
        self._plain = list(self.fields)
        for field in self.fields.values():
            field.required = True
        neutral = Crews.model_fields["neutral_preference"].default
        self.initial = {"neutral_preference": unit.crew_terms.get("neutral_preference", neutral)}
        levels = {each["job"]: each for each in unit.crew_terms.get("levels", ())}
        for job in self._jobs:
            for end, words in (("least", gettext("{job}, at least")), ("most", gettext("{job}, at most"))):
                field = forms.IntegerField(
                    min_value=0, max_value=1000, required=False, initial=levels.get(job.code, {}).get(end)
                )
                field.widget.attrs["aria-label"] = words.format(job=job)
                self.fields[f"{end}-{job.pk}"] = field

    def rows(self) -> Iterator[dict[str, Any]]:
        workers = [set(each) for each in self._unit.workers.filter(active=True).values_list("skills", flat=True)]
        for job in self._jobs:
            able = sum(each >= set(job.skills) for each in workers)
            yield {"job": job, "able": able, "least": self[f"least-{job.pk}"], "most": self[f"most-{job.pk}"]}

    def plain_fields(self) -> list[forms.BoundField]:
        return [self[name] for name in self._plain]

    def clean(self) -> dict[str, Any] | None:
        given, levels = self.cleaned_data, []
        if self.errors:
            return given
        for job in self._jobs:
            least, most = given[f"least-{job.pk}"] or 0, given[f"most-{job.pk}"]
            if least and most is None:
                self.add_error(f"most-{job.pk}", gettext("Give the most too, even if it is the same."))
                continue
            try:
                levels += [Level(job=job.code, least=least, most=most)] if least or most else []
            except ValidationError as error:
                self.add_error(f"most-{job.pk}", as_sentence(cause(error.errors()[0])))
        if not self.errors and not (any(each.least for each in levels) and len(levels) <= MOST_LEVELS):
            self.add_error(
                None, gettext("A crew needs at least one person, and has up to {most} levels.").format(most=MOST_LEVELS)
            )
        try:
            self._terms = {
                "levels": [each.model_dump(mode="json") for each in levels],
                "pay": Pay(**{name: given[name] for name in Pay.model_fields}).model_dump(mode="json"),
                "neutral_preference": float(given["neutral_preference"]),
            }
        except ValidationError as error:
            report(self, error)
        return given

    def save(self) -> None:
        Unit.objects.filter(pk=self._unit.pk).update(crew_terms=self._terms)

"""Forms that take a file."""

from pathlib import PurePath

from django import forms
from django.utils.translation import gettext_lazy as _

from solver.errors import InputError
from solver.files.decoding import MOST_BYTES
from solver.files.problems import read_problem
from solver.problem import Problem


class UnitFileForm(forms.Form):
    file = forms.FileField(
        label=_("File"),
        help_text=_("A problem in JSON, or an instance of the public rostering benchmark."),
    )
    name = forms.CharField(
        label=_("Name of the unit"), max_length=200, required=False, help_text=_("Leave it empty to use the file’s.")
    )

    problem: Problem

    def clean_file(self) -> str:
        file = self.cleaned_data["file"]
        try:
            self.problem = read_problem(file.read(MOST_BYTES + 1))
        except InputError as error:
            raise forms.ValidationError([f"{file.name}: {fault}" for fault in error.faults]) from None
        return PurePath(file.name).stem

    @property
    def unit_name(self) -> str:
        return str(self.cleaned_data["name"] or self.problem.name or self.cleaned_data["file"])

"""Forms that take a file."""

from pathlib import PurePath
from typing import Any

from django import forms
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from solver.errors import InputError
from solver.files.decoding import MOST_BYTES


class UploadForm(forms.Form):
    file = forms.FileField(label=_("File"))

    def contents(self) -> tuple[str, bytes]:
        """The file's name, and its bytes."""
        file = self.cleaned_data["file"]
        return file.name[:200], file.read(MOST_BYTES + 1)

    def refuse(self, error: InputError, name: str) -> None:
        self.add_error(None, (error.about(name) if name else error).faults)


class UnitFileForm(UploadForm):
    name = forms.CharField(
        label=_("Name of the unit"), max_length=200, required=False, help_text=_("Leave it empty to use the file’s.")
    )

    def __init__(self, *arguments: Any) -> None:
        super().__init__(*arguments)
        self.fields["file"].help_text = _(
            "A unit’s workbook or JSON file, a problem, or an instance of the public rostering benchmark."
        )


class SheetForm(UploadForm):
    """A file, or cells pasted from one."""

    file = forms.FileField(
        label=_("Spreadsheet"), required=False, help_text=_("xlsx, xls, ods, CSV or TSV, up to 20 MB.")
    )
    text = forms.CharField(
        label=_("Or paste the cells"),
        required=False,
        strip=False,
        widget=forms.Textarea({"rows": 5, "wrap": "off", "class": "code"}),
    )

    def clean(self) -> dict[str, Any] | None:
        given = self.cleaned_data
        if not self.errors and bool(given["file"]) == bool(given["text"].strip()):
            raise forms.ValidationError(gettext("Choose a file or paste the cells, one of the two."))
        return given

    def contents(self) -> tuple[str, bytes]:
        return super().contents() if self.cleaned_data["file"] else ("", self.cleaned_data["text"].encode())


def stem(name: str) -> str:
    return PurePath(name).stem

from typing import Any

from django.db import migrations, models


def define_hazards(apps: Any, schema_editor: Any) -> None:
    for hazard in apps.get_model("rotaweb", "Hazard").objects.all():
        hazard.definition = {"kind": "score", "unit": hazard.measured_in, "per": hazard.per}
        hazard.save(update_fields=["definition"])


def undefine_hazards(apps: Any, schema_editor: Any) -> None:
    for hazard in apps.get_model("rotaweb", "Hazard").objects.all():
        if hazard.definition.get("kind", "score") != "score":
            raise ValueError(f"The first schema has no place for the hazard “{hazard.name}”.")
        hazard.measured_in, hazard.per = hazard.definition.get("unit", "points"), hazard.definition.get("per", "shift")
        hazard.save(update_fields=["measured_in", "per"])


class Migration(migrations.Migration):
    dependencies = [
        ("rotaweb", "0001_initial"),
    ]

    operations = [
        migrations.AddField(
            model_name="assignment",
            name="period",
            field=models.PositiveSmallIntegerField(default=0),
        ),
        migrations.AddField(
            model_name="hazard",
            name="definition",
            field=models.JSONField(blank=True, default=dict),
        ),
        migrations.AddField(
            model_name="measurement",
            name="derivation",
            field=models.JSONField(blank=True, default=dict),
        ),
        migrations.AddField(
            model_name="measurement",
            name="measured_on",
            field=models.DateField(blank=True, null=True, verbose_name="measured on"),
        ),
        migrations.AddField(
            model_name="measurement",
            name="source",
            field=models.CharField(blank=True, max_length=200, verbose_name="source"),
        ),
        migrations.AddField(
            model_name="measurement",
            name="upper",
            field=models.DecimalField(
                blank=True, decimal_places=6, max_digits=13, null=True, verbose_name="upper value"
            ),
        ),
        migrations.AddField(
            model_name="plan",
            name="brief_data",
            field=models.JSONField(blank=True, default=dict),
        ),
        migrations.AddField(
            model_name="plan",
            name="measurements",
            field=models.JSONField(blank=True, null=True),
        ),
        migrations.AddField(
            model_name="run",
            name="brief_data",
            field=models.JSONField(blank=True, default=dict),
        ),
        migrations.AddField(
            model_name="shift",
            name="periods",
            field=models.JSONField(blank=True, default=list),
        ),
        migrations.AddField(
            model_name="startingload",
            name="regions",
            field=models.JSONField(blank=True, default=list),
        ),
        migrations.AddField(
            model_name="unit",
            name="usual_every",
            field=models.CharField(blank=True, max_length=10),
        ),
        migrations.AddField(
            model_name="worker",
            name="vo2max",
            field=models.DecimalField(
                blank=True, decimal_places=6, max_digits=13, null=True, verbose_name="VO2max, in litres a minute"
            ),
        ),
        migrations.AlterField(
            model_name="plan",
            name="origin",
            field=models.CharField(
                choices=[
                    ("manual", "Made by hand"),
                    ("optimised", "Optimised"),
                    ("assumed", "Assumed, for comparison"),
                    ("edited", "Optimised, then edited"),
                ],
                default="manual",
                max_length=20,
            ),
        ),
        migrations.RunPython(define_hazards, undefine_hazards),
        migrations.RemoveField(
            model_name="hazard",
            name="measured_in",
        ),
        migrations.RemoveField(
            model_name="hazard",
            name="per",
        ),
    ]

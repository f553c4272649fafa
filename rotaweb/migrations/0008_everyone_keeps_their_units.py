from typing import Any

from django.db import migrations


def keep_access(apps: Any, schema_editor: Any) -> None:
    """Before there were roles, every account could do everything in every unit."""
    user, unit, membership = (apps.get_model("rotaweb", name) for name in ("User", "Unit", "Membership"))
    membership.objects.bulk_create(
        membership(user=one, unit=other, roles=["hr", "planner", "safety"])
        for one in user.objects.filter(is_superuser=False)
        for other in unit.objects.all()
    )


class Migration(migrations.Migration):
    dependencies = [("rotaweb", "0007_roles_requests_and_trail")]
    operations = [migrations.RunPython(keep_access, migrations.RunPython.noop)]

from django.contrib.auth.models import AbstractUser


class User(AbstractUser):
    """Our own from the start, because Django can't swap the user model later."""

"""The product's settings, with a data folder that is thrown away."""

import os
import tempfile

_folder = tempfile.TemporaryDirectory(prefix="rotaweb-tests-")
os.environ["ROTAWEB_DATA_DIR"] = _folder.name
os.environ.pop("REDIS_URL", None)

from rotaweb.settings import *  # noqa: E402, F403

PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]

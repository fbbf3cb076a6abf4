"""Other programs that some tests run."""

import os
import shutil

import pytest


def needs(program):
    """Return a program's path. If it is absent the test skips, except under `.ci/run`, which installs them all."""
    if not (path := shutil.which(program)):
        (pytest.fail if os.environ.get("WELDBIM_ALL_PROGRAMS") else pytest.skip)(f"{program} is not installed")
    return path

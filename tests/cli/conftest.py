"""Runs the `diboson` command that the variable DIBOSON names, or the release build."""

import json
import os
import subprocess

import pytest
from helpers import ROOT
from toolchain import Toolchain


class Diboson:
    path = os.environ.get("DIBOSON", ROOT / "target/release/diboson")

    def __call__(self, *arguments, status=0):
        done = subprocess.run(
            [self.path, *map(str, arguments)], check=False, capture_output=True, text=True, cwd=ROOT
        )
        assert done.returncode == status, done.stderr
        return done

    def summary(self, *arguments):
        return json.loads(self(*arguments, "--json", "-").stdout)


@pytest.fixture(scope="session")
def diboson():
    return Diboson()


@pytest.fixture(scope="session")
def root():
    return ROOT


@pytest.fixture(scope="session")
def toolchain(tmp_path_factory):
    return Toolchain(ROOT, Diboson.path, tmp_path_factory.mktemp("toolchain"))

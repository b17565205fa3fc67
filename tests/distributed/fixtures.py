import os
import subprocess
import sys

import pytest

from frbr import sample
from frbr.catalog.api import Catalog

SAMPLE = [str(each) for each in sample.sample_files()]


@pytest.fixture(scope="session")
def sample_files():
    return SAMPLE


@pytest.fixture(scope="session")
def sample_catalog(tmp_path_factory):
    catalog = Catalog(tmp_path_factory.mktemp("sample") / "catalog")
    catalog.load(*SAMPLE)
    yield catalog
    catalog.close()


@pytest.fixture(autouse=True)
def no_proxy_or_credentials(monkeypatch):
    for name in list(os.environ):
        if name.lower().endswith("_proxy") or name.startswith(("FRBR_", "DASK_")):
            monkeypatch.delenv(name)


@pytest.fixture
def frbr():
    def run(*arguments, stdin=None, **environment):
        return subprocess.run(
            [sys.executable, "-m", "frbr", *map(str, arguments)],
            input=stdin,
            capture_output=True,
            encoding="utf-8",
            env={**os.environ, **environment},
            timeout=120,
        )

    return run

import os
from pathlib import Path

os.environ.update(
    DVC_NO_ANALYTICS="1", DVC_TEST="1", GX_ANALYTICS_ENABLED="false", ORT_DISABLE_TELEMETRY="1", CATPROOF_DEBUG="1"
)
os.environ["CATPROOF_PROGRESS"] = "0"

import pytest
from hypothesis import settings

import catproof
from browsing import browser, page, review  # noqa: F401

settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=150, database=None)
settings.load_profile("seeded")


@pytest.fixture(autouse=True)
def away_from_the_checkout(tmp_path, monkeypatch):
    """A build takes decisions.yaml and params.yaml from the current folder, and those are the maintainers'."""
    monkeypatch.chdir(tmp_path)


@pytest.fixture(scope="session")
def five(tmp_path_factory):
    """The five catalogs of raw/, built once, without decisions and with the packaged tolerances."""
    out = tmp_path_factory.mktemp("five")
    with pytest.MonkeyPatch.context() as patch:
        patch.chdir(out)
        raw = Path(__file__).parent.parent / "raw"
        names = ("hub-factor-de.txt", "sit-lock-1-en.md", "sit-lock-14-de.txt", "sit-lock-4-de.txt", "tlk-cs.txt")
        catproof.build([raw / name for name in names], out, audit=False)
    return out

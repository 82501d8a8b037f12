import json
import subprocess
import sys
from pathlib import Path

import pytest


@pytest.fixture(scope="session")
def probe(display, tmp_path_factory):
    """Plays one free trial for each job, and returns its frames and markers."""

    def run(*jobs, env=None):
        folder = tmp_path_factory.mktemp("probe")
        (folder / "jobs").write_text(json.dumps([{"refresh_hz": 60, **job} for job in jobs]))
        script = Path(__file__).with_name("probe.py")
        subprocess.run([sys.executable, script, folder / "jobs", folder / "results"], check=True, env=env)
        return json.loads((folder / "results").read_text())

    return run

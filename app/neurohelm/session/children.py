"""Starting Neurohelm's child processes. Each ends by itself when its standard input closes."""

import os
import subprocess
import sys

from neurohelm.protocol.resources import home
from neurohelm.protocol.safe_files import make_private_folder


def start_child(module: str) -> "subprocess.Popen[bytes]":
    """What the child's libraries print goes to a file, which holds the latest start only."""
    logs = home() / "logs"
    make_private_folder(logs)
    # One thread each, so that neither drawing nor training takes every core from the rest.
    threads = dict.fromkeys(("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "LP_NUM_THREADS"), "1")
    with (logs / f"{module}.txt").open("wb") as log:
        return subprocess.Popen(
            [sys.executable, "-P", "-m", module],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=log,
            env=threads | dict(os.environ),
        )

"""How soon `--help` answers and the windows appear, and what run.py adds."""

import statistics
import subprocess
import sys
import time
from pathlib import Path

NEUROHELM = [sys.executable, "-m", "neurohelm"]
RUN_PY = [sys.executable, str(Path(__file__).parents[1] / "run.py")]
# The real command, with a line printed when each window is first painted.
WATCHED = """
import os, sys
from PyQt5.QtCore import QEvent, QObject
from neurohelm.cli.main import main
from neurohelm.ui import app

class Watcher(QObject):
    def eventFilter(self, widget, event):
        if event.type() == QEvent.Paint and widget.isWidgetType() and widget.isWindow():
            print(type(widget).__name__, file=sys.stderr, flush=True)
            if type(widget).__name__ == "Shell":
                os._exit(0)
        return False

watcher = Watcher()
app.application().installEventFilter(watcher)
main([])
"""


def help_s(command):
    began_s = time.perf_counter()
    subprocess.run([*command, "--help"], check=True, capture_output=True)
    return time.perf_counter() - began_s


def windows_s():
    began_s, seen_s = time.perf_counter(), {}
    with subprocess.Popen([sys.executable, "-c", WATCHED], stderr=subprocess.PIPE, text=True) as program:
        for line in program.stderr:
            seen_s.setdefault(line.strip(), time.perf_counter() - began_s)
    return seen_s.get("QLabel", seen_s["Shell"]), seen_s["Shell"]


def measure(quick=False):
    rows = [(help_s(NEUROHELM), help_s(RUN_PY), *windows_s()) for _ in range(2 if quick else 7)]
    names = ("help_s", "help_through_run_py_s", "first_window_s", "wizard_s")
    return {name: round(statistics.median(row[n] for row in rows), 3) for n, name in enumerate(names)}

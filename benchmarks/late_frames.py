"""Late stimulus frames in a live calibration, with every live view open and with all of them closed."""

from PyQt5.QtCore import QEventLoop, Qt, QTimer

from neurohelm.session import runs
from neurohelm.session.desk import Desk
from neurohelm.session.preferences import Preferences
from neurohelm.ui.app import application
from neurohelm.ui.shell import Shell

SPELL_S = 5


def run_events(seconds):
    loop = QEventLoop()
    QTimer.singleShot(round(1000 * seconds), loop.quit)
    loop.exec_()


def side_by_side(shell):
    """Out of their tabs, so that every view draws."""
    docks = [view.parent() for view in shell.docks.views.values()]
    for index, dock in enumerate(docks):
        shell.addDockWidget(Qt.LeftDockWidgetArea if index % 2 else Qt.RightDockWidgetArea, dock)
    return docks


def measure(quick=False):
    application()
    desk = Desk(Preferences(), remembers=False)
    desk.choose_subject("benchmark", "", "no")
    desk.connect("simulated")
    session = desk.session
    session.connect_robot("sim")
    shell = Shell(desk, with_wizard=False)
    shell.show()
    docks = side_by_side(shell)
    desk.errands.start("", lambda: runs.calibrate(session))
    while not session.feed.trials_begun:
        run_events(0.2)
    counts = {"open": [0, 0], "closed": [0, 0]}
    # Open, closed, closed, open, so that a drift in the machine's load favours neither.
    for state in ("open", "closed", "closed", "open") * (1 if quick else 5):
        for dock in docks:
            dock.setVisible(state == "open")
        run_events(0.6)
        if state == "open" and not all(view.in_sight() for view in shell.docks.views.values()):
            raise RuntimeError("A view is hidden. Use a screen of 1920 by 1080 or more.")
        frames, dropped = session.stage.frames, session.stage.dropped
        run_events(SPELL_S)
        counts[state][0] += session.stage.frames - frames
        counts[state][1] += session.stage.dropped - dropped
    shell.close()
    return {
        f"{state}_{name}": counts[state][n] for state in counts for n, name in enumerate(("frames", "late"))
    }

"""Late stimulus frames: with every live view open or closed, and with or without the subject's map.

The views are compared in a calibration of the arrow grid, and the map while SSVEP turns the simulated chair.
"""

from PyQt5.QtCore import QEventLoop, Qt, QTimer

from neurohelm.protocol.messages import Inset
from neurohelm.session import runs
from neurohelm.session.desk import Desk
from neurohelm.session.preferences import Preferences
from neurohelm.ui.app import application
from neurohelm.ui.shell import Shell
from tests.live import Wants
from tests.simulated import short_protocol, trained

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


def open_session(protocol):
    desk = Desk(Preferences(), remembers=False)
    desk.choose_subject("benchmark", "", "no")
    desk.protocol = protocol
    desk.connect("simulated")
    desk.session.connect_robot("sim")
    shell = Shell(desk, with_wizard=False)
    shell.show()
    return desk, shell


def count_by_turns(desk, run, switch, rounds):
    """On, off, off, on, so that a drift in the machine's load favours neither."""
    stage, counts = desk.session.stage, {}
    desk.errands.start("", lambda: run(desk.session))
    while desk.errands.busy and not desk.feed.trials_begun:
        run_events(0.2)
    for state in ("on", "off", "off", "on") * rounds:
        switch(state == "on")
        run_events(0.6)
        frames, dropped = stage.frames, stage.dropped
        run_events(SPELL_S)
        for name, count in (("frames", stage.frames - frames), ("late", stage.dropped - dropped)):
            counts[f"{state}_{name}"] = counts.get(f"{state}_{name}", 0) + count
    if not desk.errands.busy:
        raise RuntimeError(f"The run ended early. {desk.errands.message}")
    return counts


def with_views(rounds):
    desk, shell = open_session(short_protocol("arrows", calibration={"repeats": 5}))
    docks = side_by_side(shell)

    def switch(on):
        for dock in docks:
            dock.setVisible(on)
        run_events(0.1)
        if on and not all(view.in_sight() for view in shell.docks.views.values()):
            raise RuntimeError("A view is hidden. Use a screen of 1920 by 1080 or more.")

    counts = count_by_turns(desk, runs.calibrate, switch, rounds)
    shell.close()
    return counts


def with_map(rounds):
    desk, shell = open_session(short_protocol("ssvep"))
    desk.session.borrow(trained("ssvep"), trusted=True)
    desk.brain.will, helm = Wants("8.4Hz"), desk.session.commander
    new_picture = helm.new_picture

    def switch(on):
        helm.new_picture = new_picture if on else lambda: None
        desk.session.stage.send(Inset(""))

    counts = count_by_turns(desk, runs.drive, switch, rounds)
    shell.close()
    return counts


def measure(quick=False):
    application()
    rounds = 1 if quick else 4
    return {"views": with_views(rounds), "map": with_map(rounds)}

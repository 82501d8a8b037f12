"""The answer of a command that ran a session."""

from argparse import Namespace
from dataclasses import replace

from neurohelm.cli.outcome import Outcome, selections_data, selections_text
from neurohelm.protocol.errors import NeurohelmError
from neurohelm.robot.state import RobotState
from neurohelm.session.session import Session


def require_consent(options: Namespace, *, eeg_is_live: bool) -> None:
    """On the command line, the flags are the operator's hand on the Arm button."""
    if options.robot.partition(":")[0].lower() not in ("ws", "wss", "serial"):
        return
    if not options.arm:
        raise NeurohelmError(
            "A real robot moves only when the operator arms it. Clear its way, and add --arm."
        )
    if not (eeg_is_live or options.confirm_not_live):
        raise NeurohelmError(
            "The EEG is replayed or simulated and the robot is real. Add --confirm-not-live if you mean this."
        )


def journey_text(state: RobotState | None, *, arrived: bool) -> str:
    """Only the simulator can count collisions."""
    counted = f" with {state.collisions} collisions" if state and state.collisions is not None else ""
    return f"The chair went {state.metres if state else 0:.1f} m{counted}{' and arrived' if arrived else ''}."


def session_outcome(session: Session, stopped: str | None, *, arrived: bool | None = None) -> Outcome:
    """`stopped` is why the session ended early. By default, any destination counts as arriving."""
    state, display = session.state().robot, session.archive.manifest.display
    collisions = state.collisions if state else None
    robot = {
        "metres": round(state.metres, 3) if state else 0.0,
        "collisions": collisions or 0,
        "counts_collisions": collisions is not None,
        "arrived": bool(state and state.at) if arrived is None else arrived,
    }
    timing = {
        "frames": session.presenter.frames,
        "dropped": session.presenter.dropped,
        "vsync": bool(display and display.vsync),
    }
    models, folder = session.models, session.archive.folder.path
    data = {
        "session": str(folder),
        "usable": session.may_drive(),
        "verdict": models.verdict,
        "armed": any(entry.kind == "armed" for entry in session.journal.entries),
        "stopped": stopped,
        "selections": selections_data(session.selections.made),
        "robot": robot,
        "timing": timing,
    }
    lines = [
        f"The model is {'usable' if session.may_drive() else 'not usable'}. {models.finding}",
        selections_text(session.selections.made),
        journey_text(state, arrived=bool(robot["arrived"])),
        f"Ended early: {stopped}" if stopped else "",
        f"{timing['dropped']} of {timing['frames']} frames were dropped." if timing["frames"] else "",
    ]
    return Outcome(data, "\n".join(filter(None, lines)))


def with_folder(outcome: Outcome) -> Outcome:
    return replace(
        outcome, text=f"{outcome.text}\nThe recording and the report are in {outcome.data['session']}"
    )

"""Every command and flag. `work` names the function in this package that carries a command out."""

import re
from argparse import SUPPRESS, ArgumentParser, Namespace
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from neurohelm import __version__
from neurohelm.cli import values
from neurohelm.decoding.catalogue import PARADIGMS

_ROBOTS = "sim (the default), sim:ward, sim:MAP.yaml, ws://HOST:9090, wss://HOST:9090 or serial:PORT"


def parse(arguments: Sequence[str]) -> Namespace:
    parser = ArgumentParser(
        prog="neurohelm",
        description="Steer a robot or wheelchair by EEG. With no command, opens the wizard.",
        epilog="Research software, not a certified medical device.",
        allow_abbrev=False,
    )
    parser.add_argument("--version", action="version", version=f"neurohelm {__version__}")
    _shared_flags(parser, False)
    parser.set_defaults(work="live:wizard")
    commands = parser.add_subparsers(title="commands", metavar="COMMAND")
    for add in (_live_commands, _file_commands, _other_commands):
        add(commands)
    # argparse would take the point in `--from -1,2` for a flag.
    joined = re.sub(r"(--from|--to)\0(?=-[\d.])", r"\1=", "\0".join(arguments))
    return parser.parse_args(joined.split("\0") if arguments else [])


def _command(commands: Any, name: str, work: str, summary: str) -> ArgumentParser:
    parser: ArgumentParser = commands.add_parser(name, help=summary, description=summary, allow_abbrev=False)
    parser.set_defaults(work=work)
    _shared_flags(parser, SUPPRESS)
    return parser


def _shared_flags(parser: ArgumentParser, default: object) -> None:
    parser.add_argument("--json", action="store_true", default=default, help="answer with one JSON object")
    parser.add_argument(
        "--network", action="store_true", default=default, help="let LSL look beyond this computer"
    )


def _live_commands(commands: Any) -> None:
    demo = _command(commands, "demo", "live:demo", "run a whole session with a simulated subject and chair")
    demo.add_argument("--protocol", default="arrows", metavar="NAME", help="a name or a TOML file (arrows)")
    demo.add_argument("--seed", type=values.number(0, 2**32, int), default=0, metavar="N")
    demo.add_argument("--skill", type=values.skill, default=1.0, help="the subject's, from none or 0 to 1")
    demo.add_argument("--screenshots", type=Path, metavar="DIR", help="save every page and both windows")
    demo.add_argument("--tour", action="store_true", help="stop, rest, wake and call for help on the way")
    _session_flags(demo)

    run = _command(commands, "run", "live:run", "run a session without the wizard")
    run.add_argument("--protocol", required=True, metavar="NAME", help="a name or a TOML file")
    run.add_argument("--subject", required=True, metavar="ID", help="a pseudonymous ID")
    run.add_argument(
        "--eeg",
        required=True,
        metavar="STREAM",
        help="an LSL stream, brainflow:BOARD, replay:FILE or simulated",
    )
    run.add_argument("--model", type=Path, metavar="FILE", help="drive with this model, without calibrating")
    run.add_argument("--trials", type=values.number(1, 10_000, int), metavar="N", help="choices to offer")
    run.add_argument(
        "--accept-flicker-risk", metavar="REASON", help="show flashes to a subject recorded as photosensitive"
    )
    run.add_argument("--menus", action="store_true", help="let the subject stop, rest and call for help")
    for add in (_session_flags, _robot_flags, _channel_flags):
        add(run)

    replay = _command(commands, "replay", "replay:replay", "play a recording over LSL, and on to a robot")
    replay.add_argument("recording", type=Path, metavar="REC")
    replay.add_argument("--model", type=Path, help="decode it live and command the robot")
    replay.add_argument("--speed", type=values.number(0.1, 100), default=1.0, metavar="N")
    replay.add_argument("--commands", type=values.pairs, default={}, metavar="ITEM=COMMAND,...")
    replay.add_argument("--out", type=Path, metavar="DIR", help="keep the session's folder here")
    for add in (_robot_flags, _reading_flags, _choosing_flags):
        add(replay)


def _file_commands(commands: Any) -> None:
    train = _command(commands, "train", "files:train", "fit a decoder and cross-validate it")
    evaluate = _command(commands, "evaluate", "evaluate:evaluate", "compare decoders by cross-validation")
    for parser in (train, evaluate):
        parser.add_argument(
            "recordings", type=Path, nargs="+", metavar="REC", help="files or session folders"
        )
        parser.add_argument("--paradigm", type=str.lower, choices=list(PARADIGMS))
        parser.add_argument(
            "--protocol", metavar="NAME", help="gives the paradigm, decoder, rule, caution and mode"
        )
        parser.add_argument(
            "--mode",
            choices=("steps", "assisted", "continuous", "destinations"),
            help="judge it for this way to drive",
        )
        _choosing_flags(parser)
        parser.set_defaults(rule=None, caution=None)
    train.add_argument("--out", required=True, type=Path, metavar="MODEL")
    train.add_argument("--decoder", metavar="NAME")
    evaluate.add_argument(
        "--decoder", default="all", metavar="NAME|all", help="one, several with commas, or all"
    )
    evaluate.add_argument("--plots", type=Path, metavar="FILE.png", help="draw the comparison too")

    decode = _command(commands, "decode", "files:decode", "say what the live system would have chosen")
    decode.add_argument("model", type=Path, metavar="MODEL")
    decode.add_argument("recording", type=Path, metavar="REC")
    decode.add_argument("--forced", action="store_true", help="use each whole trial and always pick an item")
    _choosing_flags(decode)

    inspect = _command(commands, "inspect", "files:inspect", "say what a recording holds")
    inspect.add_argument("recording", type=Path, metavar="REC")
    for parser in (train, evaluate, decode, inspect):
        _reading_flags(parser)


def _other_commands(commands: Any) -> None:
    plan = _command(commands, "plan", "plan:plan", "find the shortest safe path on a map")
    plan.add_argument("map", metavar="MAP.yaml", help="a file, or flat or ward")
    plan.add_argument("--from", dest="start", required=True, type=values.point, metavar="X,Y")
    plan.add_argument("--to", dest="goal", required=True, type=values.point, metavar="X,Y")
    plan.add_argument("--radius", type=values.number(0, 5), metavar="M", help="the chair's (0.4)")

    report = _command(commands, "report", "records:report", "write a session's report.html")
    export = _command(commands, "export", "records:export", "export a session as BIDS-EEG")
    for parser in (report, export):
        parser.add_argument("session", type=Path, metavar="SESSION", help="its folder")
    export.add_argument("--bids", required=True, type=Path, metavar="DIR")
    export.add_argument(
        "--mains", type=int, choices=(50, 60), help="the mains frequency, for the description"
    )

    timing = _command(commands, "timing", "rig:timing", "measure the screen, and the delay to light or sound")
    timing.add_argument("--eeg", metavar="STREAM", help="the stream with the photodiode or microphone")
    timing.add_argument("--channel", metavar="NAME", help="its channel, if it is not found by itself")
    timing.add_argument("--sound", action="store_true", help="measure sounds rather than light")
    timing.add_argument("--seconds", type=values.number(5, 600), default=15.0, metavar="S")
    _command(commands, "doctor", "rig:doctor", "check the display, sound, voice, LSL and disk")
    _command(commands, "launcher", "launcher:launcher", "add Neurohelm to the desktop's applications menu")


def _session_flags(parser: ArgumentParser) -> None:
    parser.add_argument("--out", type=Path, metavar="DIR", help="make the session's folder here")
    parser.add_argument("--decoder", metavar="NAME", help="in place of the protocol's")


def _robot_flags(parser: ArgumentParser) -> None:
    parser.add_argument("--robot", default="sim", metavar="URL", help=_ROBOTS)
    parser.add_argument("--map", metavar="MAP.yaml", help="the floor that a real robot stands on")
    parser.add_argument("--arm", action="store_true", help="needed before a real robot will move")
    parser.add_argument(
        "--confirm-not-live", action="store_true", help="let replayed or simulated EEG move a real robot"
    )


def _channel_flags(parser: ArgumentParser) -> None:
    parser.add_argument("--channels", type=values.names, metavar="NAME,OLD=NEW,...", help="the EEG channels")
    parser.add_argument("--unit", help="V, mV, uV or nV, where the source is silent or wrong")


def _reading_flags(parser: ArgumentParser) -> None:
    parser.add_argument("--events", type=values.pairs, metavar="OLD=NEW,...", help="rename foreign markers")
    parser.add_argument(
        "--trial-seconds", type=values.number(0.5, 3600), metavar="S", help="where no marker ends a trial"
    )
    parser.add_argument(
        "--rate", type=values.number(1, 10**6), metavar="HZ", help="gives or overrules the file's"
    )
    parser.add_argument("--stream", metavar="NAME", help="which one, in an XDF file with several")
    _channel_flags(parser)


def _choosing_flags(parser: ArgumentParser) -> None:
    parser.add_argument("--rule", default="sure-enough", help="sure-enough, average, two-rounds or threshold")
    parser.add_argument("--caution", type=values.number(0, 1), default=0.5, help="0 is quickest, 1 safest")

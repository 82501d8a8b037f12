"""Driving through the subject's menus: the control's boards go to the screen, its effects to the robot."""

import contextlib
import math
import threading
import time
from collections.abc import Callable
from random import Random

from neurohelm.control.boards import Board
from neurohelm.control.chair import Chair
from neurohelm.control.control import Control
from neurohelm.control.effects import Act, Effect, Halt, Move, Say
from neurohelm.control.rules import terms_for
from neurohelm.decoding.selection.events import Event, Selection, Steering
from neurohelm.decoding.selection.selector import Selector
from neurohelm.protocol import messages
from neurohelm.protocol.errors import NeurohelmError
from neurohelm.protocol.lsl import now_s
from neurohelm.protocol.schedule import BLANK, View
from neurohelm.protocol.trials import offered_trial
from neurohelm.robot.commands import STOP
from neurohelm.session.driving.drive import LONGEST_DECISION_S, Drive
from neurohelm.session.driving.glitches import Glitches
from neurohelm.session.driving.robot_link import EEG
from neurohelm.session.report.wording import NO_CHOICE, item_name


class MenuDrive(Drive):
    _control: Control | None = None
    _trial: tuple[Board, float] | None = None
    """The board whose trial is running or being decided, and when that began."""
    _is_cut = _has_warned = False

    @property
    def board(self) -> Board | None:
        return self._control.board if self._control else None

    @property
    def rides_out_glitches(self) -> bool:
        return self._control is not None

    def offer(self, trials: int | None) -> None:
        stimulus = self._protocol.stimulus
        items = stimulus.usable_items(self._model.items)
        self.eeg.selector = selector = self.selector(None if stimulus.flashes_any_item else items)
        self._lock, self._glitches = threading.Lock(), Glitches(self.eeg, self._model.channels)
        self.begin(self.eeg.first_sample_s, now_s())
        self._control = control = Control(self._protocol, self._commands, items, self._chair(), now_s())
        last = math.inf if trials is None else len(self.selections.made) + trials
        try:
            # The last move is seen through, so that stop is on offer to its end.
            while len(self.selections.made) < last or (self.board and self.board.menu == "moving"):
                if board := control.board:
                    self._present(board, selector)
                else:
                    self._presenter.show(BLANK)
                    self._presenter.wait(lambda: control.board)
        finally:
            with self._lock:
                self._control = self._trial = None
            if self.eeg.selector is selector:  # It is still set for the last menu.
                self.eeg.selector = None
            self._presenter.send(messages.Tiles())

    def _present(self, board: Board, selector: Selector) -> None:
        presenter, protocol, offer = self._presenter, self._protocol, board.offer
        presenter.send(messages.Tiles(offer.tiles, offer.with_scene, protocol.stimulus.filler_count(offer)))
        until_s = time.monotonic() + board.pause_s(protocol)
        presenter.show(View(message=board.caption))
        presenter.wait(lambda: self.board is not board or time.monotonic() >= until_s)
        if board.is_read_aloud:
            presenter.wait(lambda: self.board is not board or not presenter.voice.is_speaking)
        if self.board is not board:
            return
        steps = offered_trial(protocol, offer, presenter.refresh_hz, Random(), board.caption)
        selector.offer(terms_for(board, protocol))
        self._trial, self._is_cut = (board, now_s()), False
        presenter.play(steps)
        deadline_s = time.monotonic() + (0 if offer.steers else LONGEST_DECISION_S)
        presenter.wait(lambda: self.board is not board or time.monotonic() > deadline_s)
        self._step(lambda control: control.choose(None, now_s()) if control.board is board else [])

    def _hear_decoder(self, event: Event) -> None:
        if isinstance(event, Selection) and event.onset_s >= self._began_s:
            name = item_name(event.choice, self._commands, self._trial[0] if self._trial else None)
            self._answer(event.choice, event.onset_s, is_held=False)
            self.selections.record(event, self._origin_s, name if event.choice else NO_CHOICE)
        elif isinstance(event, Steering):
            self._answer(event.choice, event.time_s, is_held=True)

    def _answer(self, item: str | None, at_s: float, *, is_held: bool) -> None:
        board, began_s = self._trial or (None, 0.0)
        if not board or at_s < began_s or board.offer.steers != is_held:
            return

        def answer(control: Control) -> list[Effect]:
            if board is not control.board:
                return []
            return (control.steer if is_held else control.choose)(item, now_s())

        # A glitch or an arrival since the last look takes the board away, and this answer with it.
        self._step(self._observe)
        self._step(answer)

    def _watch(self) -> None:
        if not (control := self._control):
            return
        self._step(self._observe)
        fault = self._glitches.lasting()
        if fault and self._robot.is_armed:
            self._robot.stop("agent", fault)
        elif fault and not (self._clearance or self._has_warned):
            self._supervisor.cannot_listen(NeurohelmError(fault))
        self._has_warned = bool(fault)
        # Only now that a glitch has halted the chair may the robot stay armed without fresh EEG.
        self._link.feed(EEG)
        if self._trial and self._trial[0] is not control.board and not self._is_cut:
            self._is_cut = True
            self._presenter.send(messages.Cut())
        self._presenter.show_status(control.status)
        self._show_picture(wanted=control.is_awake)

    def _observe(self, control: Control) -> list[Effect]:
        is_due = any(alarm.kind == "help" for alarm in self._supervisor.alarms.sounding)
        return control.observe(self._chair(), now_s(), glitch=self._glitches.watch(), help_is_due=is_due)

    def _step(self, event: Callable[[Control], list[Effect]]) -> None:
        with self._lock:
            for effect in event(self._control) if self._control else ():
                self._carry_out(effect)

    def _carry_out(self, effect: Effect) -> None:
        match effect:
            case Move(command, mode, item, leg_m) if self._robot.is_armed:
                if command:
                    self._robot.set_mode(mode)
                    self._robot.command(command, "subject", leg_m=leg_m)
                if item:
                    self.selections.announce(item)
            case Halt(by_subject) if self._robot.is_armed:  # Otherwise only the operator's jog moves it.
                self._robot.command(STOP, "subject" if by_subject else "agent")
                for item, command in self._commands.items():
                    if command == STOP and by_subject:
                        self.selections.announce(item)
            case Say(text):
                with contextlib.suppress(NeurohelmError):  # The run's own thread reports an interruption.
                    self._presenter.say(text)
            case Act(name, text):
                if name == "help":
                    self._supervisor.alarms.sound("help", text)
                self.selections.note_act(effect)

    def _chair(self) -> Chair:
        return Chair.of(self._robot.state(), self._robot.places)

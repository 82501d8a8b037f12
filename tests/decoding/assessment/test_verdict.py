"""Each standard of "ready", just met and just missed."""

import pytest

from neurohelm.decoding.assessment.early_end import is_sure
from neurohelm.decoding.assessment.outcomes import by_steering
from neurohelm.decoding.assessment.standards import is_quiet, weak_items
from neurohelm.decoding.assessment.tally import Tally
from neurohelm.decoding.held_out import HeldOutTrial
from neurohelm.decoding.selection.events import Steering
from tests.decoding.assessment.made_up import judged


@pytest.mark.parametrize(
    ("met", "missed", "verdict", "words"),
    [
        (
            "aa*5 a-*5 bb*5 b-*5 --*9",
            "aa*5 a-*5 bb*4 b-*6 --*9",
            "record more",
            "Too few commands would come to",
        ),
        ("aa*9 bb*9 --*2", "aa*3 a-*6 bb*3 b-*6", "record more", "rename it to trial/idle"),
        ("aa*8 bb*2 b-*6 --*9", "aa*8 bb b-*7 --*9", "record more", "would come for b"),
        ("aa*9 bb*9 ab*2 --*9", "aa*9 bb*9 ab*3 --*9", "record more", "would be wrong"),
        ("aa*9 bb*9 --*9 -a", "aa*9 bb*9 --*8 -a", "record more", "while the subject rests"),
        ("aa*3 bb*3 --*3", "aa*2 bb*2 --*3", "record more", "may be luck"),
        ("aa*9 bb*9 --*2", "aa*9 bb*9 --", "simulator only", "too little rest"),
    ],
)
def test_ready_needs_every_standard(met, missed, verdict, words):
    assert judged(met).usable
    figures = judged(missed)
    assert (figures.verdict, figures.usable) == (verdict, False)
    assert words in figures.reason


def test_a_model_that_is_always_right_when_forced_but_never_commands_is_not_ready():
    figures = judged("a-*20 b-*20 --*20")
    assert (figures.accuracy, figures.commands_per_min, figures.usable) == (1, 0, False)
    assert figures.reason.startswith("0 of 40 cues")


def test_no_false_command_still_has_an_upper_bound_that_falls_with_more_rest():
    short, long = (judged(f"aa*9 bb*9 --*{rests}") for rests in (15, 150))
    assert short.false_commands_per_min == long.false_commands_per_min == 0
    assert short.false_commands_per_min_upper == pytest.approx(3.0, abs=0.01)  # The rule of three.
    assert long.false_commands_per_min_upper == pytest.approx(0.3, abs=0.001)


def test_a_choice_counts_only_within_the_time_that_driving_gives_it():
    assert judged("aa*9 bb*9 --*9", longest_trial_s=2.5).usable
    assert judged("aa*9 bb*9 --*9", longest_trial_s=1.5).tally.right == 0


def test_a_model_that_gave_up_items_says_which_are_left():
    figures = judged("aa*12 --*12", items="a", left_out=("b", "c"))
    assert figures.usable
    assert "only with a against rest: b, c" in figures.reason


def test_one_detector_vouches_for_an_item_only_while_its_misses_may_be_bad_luck():
    def tally(times):
        cues = dict.fromkeys("abcdefgh", times)
        return Tally(cues, cues | {"a": 0}, 0, 2, 0, 1.0, 1.0)

    assert weak_items(tally(1), one_detector=True) == []
    assert weak_items(tally(1), one_detector=False) == weak_items(tally(3), one_detector=True) == ["a"]


def test_steering_must_be_quieter_than_choices():
    once_a_minute = Tally({}, {}, 0, rests=15, false_commands=1, cued_s=0, rest_s=60)
    assert is_quiet(once_a_minute, steers=False)
    assert not is_quiet(once_a_minute, steers=True)


@pytest.mark.parametrize(
    ("cue", "steered", "commands"),
    [
        ("a", "........aaaaaa", ("a",)),
        ("a", "bbbbbb..aaaaaa", ("a",)),
        ("a", "aaaaa.........", ()),
        ("a", ".......bb.aaaa", ("a", "b")),
        ("idle", "bbbbbbb.......", ()),
        ("idle", "bbbbbbbbbbbb..", ("b",)),
        ("idle", ".......a..a...", ("a", "a")),
        ("idle", ".............a", ()),
    ],
)
def test_steering_is_charged_to_the_trial_that_caused_it(cue, steered, commands):
    """One decision each half second, from 2 s before a trial of 4 s."""
    events = [Steering(n / 2 - 2, item.strip(".") or None, 1, {}) for n, item in enumerate(steered)]
    assert by_steering(HeldOutTrial(cue, 4.0, ()), events).commands == commands


@pytest.mark.parametrize(
    ("script", "blocks_planned", "sure"),
    [
        ("aa*4 bb*4 a- --*16", 2, True),
        ("aa*4 bb*4 a- --*14", 2, False),
        ("aa*4 bb*3 a- b- --*16", 2, False),
        ("aa*4 bb*4 a- --*40", 10, False),
    ],
    ids=["sure", "too little rest", "may answer too few", "too many looks"],
)
def test_a_calibration_ends_early_only_on_bounds_that_allow_for_every_look(script, blocks_planned, sure):
    figures = judged(script)
    assert figures.usable
    assert is_sure(figures, 1, blocks_planned) == sure


def test_a_hopeless_calibration_is_given_up_but_not_after_one_block():
    figures = judged("ab*15 ba*15 aa*15 bb*15 --*9")
    assert figures.verdict == "try another paradigm"
    assert [is_sure(figures, done, 4) for done in (1, 2)] == [False, True]

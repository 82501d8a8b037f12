import numpy as np
import pytest

from neurohelm_stimuli.frames import FrameClock, Refresh, judge_refresh


def intervals(rate_hz, count=120, jitter_s=2e-4):
    stamps = np.arange(count + 1) / rate_hz + np.random.default_rng(0).normal(0, jitter_s, count + 1)
    return list(np.diff(stamps))


@pytest.mark.parametrize("rate_hz", [59.94, 60, 75, 120, 144])
def test_a_synchronised_screen_is_measured(rate_hz):
    refresh = judge_refresh(intervals(rate_hz), intervals(rate_hz, 40), round(rate_hz), 60)
    assert (refresh.vsync, refresh.problem) == (True, "")
    assert refresh.rate_hz == pytest.approx(rate_hz, rel=4e-4)


@pytest.mark.parametrize(("plain_hz", "delayed_hz"), [(277, 213), (2000, 2000), (60, 46)])
def test_flips_that_follow_the_drawing_are_not_vertical_sync(plain_hz, delayed_hz):
    refresh = judge_refresh(
        intervals(plain_hz, jitter_s=1e-5), intervals(delayed_hz, jitter_s=1e-5), None, 75
    )
    assert (refresh.vsync, refresh.rate_hz) == (False, 75)


def test_half_rate_and_unstable_screens_are_named():
    assert "runs at 30.0 Hz but is set to 60" in judge_refresh(intervals(30), intervals(30), 60, 60).problem
    stuttering = intervals(60) + [2 / 60] * 30
    assert "unstable" in judge_refresh(stuttering, intervals(60), 60, 60).problem


def test_missed_refreshes_are_counted_and_numbered():
    clock = FrameClock(Refresh(60, vsync=True))
    shown = [0, 1, 2, 4, 5, 9]
    assert [clock.count(100 + frame / 60 + 0.001 * (frame % 2)) for frame in shown] == shown
    assert clock.dropped == 4

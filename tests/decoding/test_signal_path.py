import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from neurohelm.eeg.epochs import Epocher, EpochSettings, SignalBuffer
from neurohelm.eeg.filters import UNUSABLE, Band, CausalFilter
from neurohelm.eeg.recording import Signal
from neurohelm.protocol.errors import NeurohelmError
from neurohelm.protocol.markers import Marker
from tests.memory import traced_memory

RATE_HZ = 100
SECTIONS = Band(1, 20, order=2).sections(RATE_HZ)
RAW = EpochSettings(Band(), start_s=-0.1, stop_s=0.4, rate_hz=50)


def noise(count):
    return np.random.default_rng(0).normal(0, 10, (count, 2)), np.arange(count) / RATE_HZ


def cut_clock(times_s, onsets_s, markers=()):
    """Epochs of a signal whose value is its own time."""
    epocher = Epocher(RAW, RATE_HZ, 1)
    epocher.buffer.push_markers(markers)
    epocher.buffer.push_signal(Signal(("Cz",), RATE_HZ, times_s[:, None], times_s))
    for onset_s in onsets_s:
        epocher.request(onset_s, None)
    return [epoch.samples_uv for epoch in epocher.collect(final=True)]


@given(st.sets(st.integers(1, 289)))
def test_chunking_changes_nothing_whatever_the_faults(borders):
    samples, times_s = noise(290)
    samples[50:53, 0], samples[100:130, 1] = np.nan, 187_500
    times_s[200:] += 0.3
    whole, pieces = CausalFilter(SECTIONS, RATE_HZ), CausalFilter(SECTIONS, RATE_HZ)
    whole.add_break(1.7)
    pieces.add_break(1.7)
    parts = [pieces.push(samples[part], times_s[part]) for part in np.split(np.arange(290), sorted(borders))]
    filtered, stretches = whole.push(samples, times_s)
    np.testing.assert_array_equal(np.concatenate([part[0] for part in parts]), filtered)
    np.testing.assert_array_equal(np.concatenate([part[1] for part in parts]), stretches)
    assert set(stretches) == {UNUSABLE, 1, 2, 3, 4, 5}


def test_an_offset_causes_no_transient_at_the_start_or_after_a_gap():
    samples, times_s = noise(200)
    times_s[100:] += 0.5
    offsets = np.repeat([[4200.0], [-90_000.0]], 100, axis=0)
    clean, _ = CausalFilter(SECTIONS, RATE_HZ).push(samples, times_s)
    offset, _ = CausalFilter(SECTIONS, RATE_HZ).push(samples + offsets, times_s)
    np.testing.assert_allclose(offset, clean, atol=1e-6)


def test_a_rate_too_low_for_the_band_is_refused():
    with pytest.raises(NeurohelmError, match="more than 40 Hz"):
        Band(1, 20).sections(32)


def test_epochs_follow_the_timestamps_of_an_amplifier_that_runs_fast():
    (epoch,) = cut_clock(np.arange(60_000) / 100.12, [590.004])
    np.testing.assert_allclose(epoch[0], 590.004 + RAW.times_s, atol=0.0055)


def test_epochs_across_a_gap_a_break_or_either_end_are_dropped():
    times_s = np.delete(np.arange(1000), range(300, 330)) / RATE_HZ
    whole = {0.05: False, 2.5: True, 2.8: False, 3.1: False, 3.5: True, 5.8: False, 6.2: True, 9.8: False}
    epochs = cut_clock(times_s, whole, [Marker(6.0, "BAD boundary")])
    assert [epoch is not None for epoch in epochs] == list(whole.values())


def test_a_late_break_still_spoils_what_was_filtered_across_it():
    buffer = SignalBuffer(SECTIONS, RATE_HZ, 2)
    buffer.push_signal(Signal(("a", "b"), RATE_HZ, *noise(200)))
    buffer.push_markers([Marker(1.5, "BAD")])
    assert buffer.unbroken(100, 149) is not None
    assert buffer.unbroken(100, 160) is None


def test_memory_does_not_grow_with_time():
    buffer = SignalBuffer(SECTIONS, RATE_HZ, 2)
    samples, times_s = noise(500)
    with traced_memory() as memory:
        for chunk in range(400):
            buffer.push_signal(Signal(("a", "b"), RATE_HZ, samples, times_s + 5 * chunk))
    assert memory.peak_bytes < 400 * samples.nbytes / 4

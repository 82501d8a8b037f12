from dataclasses import replace

import numpy as np
import pytest

from neurohelm.eeg.latency import measure_delay
from neurohelm.eeg.recording import Channel, Recording
from neurohelm.protocol.errors import NeurohelmError
from neurohelm.protocol.markers import Marker
from tests.eeg.senders import noise_uv

SENSORS = {
    "light": lambda age_s: 2000 * (1 - np.exp(-age_s / 0.0005)),
    "inverted light": lambda age_s: -2000 + 0 * age_s,
    "tone": lambda age_s: 2000 * np.sin(2 * np.pi * 440 * age_s),
}


def rig(delay_s, jitter_s=0.0, *, sensor="light", rate_hz=1000, every_s=0.6, missed=()):
    """Sixty stimuli of 100 ms, seen by a drifting sensor beside one channel of EEG."""
    rng = np.random.default_rng(0)
    marker_times_s = 1 + every_s * np.arange(60) + rng.uniform(0, 0.01, 60)
    times_s = np.arange(round((marker_times_s[-1] + 1) * rate_hz)) / rate_hz
    samples = noise_uv(len(times_s), 2)
    samples[:, 1] += 30_000 + 100 * times_s
    samples[5] = np.nan
    for onset_s in np.delete(marker_times_s + rng.normal(delay_s, jitter_s, 60), list(missed)):
        lit = (times_s >= onset_s) & (times_s < onset_s + 0.1)
        samples[lit, 1] += SENSORS[sensor](times_s[lit] - onset_s)
    markers = tuple(Marker(time_s, "flash/up") for time_s in marker_times_s)
    return Recording("rig", (Channel("Cz"), Channel("AUX1", "misc")), rate_hz, samples, times_s, markers)


@pytest.mark.parametrize("sensor", SENSORS)
@pytest.mark.parametrize(("delay_s", "jitter_s"), [(0.012, 0), (0.21, 0.006), (-0.02, 0)])
def test_an_injected_delay_and_jitter_are_recovered(sensor, delay_s, jitter_s):
    delay = measure_delay(rig(delay_s, jitter_s, sensor=sensor))
    assert (delay.delay_s, delay.jitter_s) == pytest.approx((delay_s, jitter_s), abs=0.0025)
    assert (delay.channel, delay.found, delay.markers) == ("AUX1", 60, 60)


@pytest.mark.parametrize("delay_s", [0.037, 0.09, 0.23])
def test_a_slow_amplifier_and_a_quick_train_of_flashes_still_do(delay_s):
    delay = measure_delay(rig(delay_s, rate_hz=250, every_s=0.2), "aux1")
    assert delay.delay_s == pytest.approx(delay_s, abs=0.002)


def test_missed_stimuli_are_counted_and_an_applied_delay_is_included():
    recording = rig(0.05, missed=[3, 20], every_s=0.3)
    markers = tuple(Marker(marker.time_s + 0.04, marker.text) for marker in recording.markers)
    delay = measure_delay(replace(recording, markers=markers, delay_s=0.04))
    assert (delay.delay_s, delay.found) == (pytest.approx(0.05, abs=0.001), 58)


@pytest.mark.parametrize(
    ("recording", "channel", "message"),
    [
        (rig(0.05), "Cz", "Cz does not follow"),
        (rig(0.05), "Diode", "no channel 'Diode'"),
        (rig(0.25, 0.15), None, "No channel follows"),
        (replace(rig(0.05), markers=()), None, "0 stimulus markers"),
    ],
)
def test_no_figure_is_given_without_a_sensor_that_follows_the_markers(recording, channel, message):
    with pytest.raises(NeurohelmError, match=message):
        measure_delay(recording, channel)

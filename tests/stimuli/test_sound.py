"""What comes out of the speaker, captured from a sound server of the test's own."""

import os
import shutil
import subprocess
import tempfile
from pathlib import Path

import numpy as np
import pytest

from neurohelm_stimuli.sounds import synthesise
from tests.waiting import wait_for

RATE_HZ = 48_000


@pytest.fixture
def sound_server():
    if not (shutil.which("pulseaudio") and shutil.which("parec")):
        pytest.skip("capturing sound needs pulseaudio")
    # A short path, since a socket's name is limited.
    with tempfile.TemporaryDirectory() as folder:
        socket = Path(folder, "socket")
        Path(folder, ".asoundrc").write_text("pcm.!default pulse\nctl.!default pulse\n")
        env = os.environ | {"HOME": folder, "XDG_RUNTIME_DIR": folder, "PULSE_SERVER": f"unix:{socket}"}
        modules = (
            f"module-null-sink sink_name=null rate={RATE_HZ}",
            f"module-native-protocol-unix socket={socket} auth-anonymous=1",
        )
        command = ["pulseaudio", "-n", "--exit-idle-time=-1", *(f"--load={module}" for module in modules)]
        with subprocess.Popen(command, env=env, stderr=subprocess.DEVNULL) as server:
            try:
                wait_for(socket.exists)
                yield env
            finally:
                server.terminate()


def heard(audio):
    """(kind, onset) of each sound, told apart by whether the bell's pitch or the buzzer's is stronger."""
    loud = np.flatnonzero(np.abs(audio) > 0.02)
    found = []
    for start in loud[np.diff(loud, prepend=-RATE_HZ) > 0.25 * RATE_HZ]:
        power = np.abs(np.fft.rfft(audio[start : start + RATE_HZ // 2], RATE_HZ)) ** 2
        found.append(
            ("target" if power[1000:1400].sum() > power[100:600].sum() else "standard", start / RATE_HZ)
        )
    return found


def test_sounds_are_heard_in_the_order_and_at_the_spacing_of_their_markers(probe, sound_server, tmp_path):
    capture = ["parec", "-d", "null.monitor", "--format=float32le", "--channels=1", f"--rate={RATE_HZ}"]
    stimulus = {"window": False, "sounds_per_trial": 9, "targets_per_trial": 3, "interval_s": 0.8}
    with (
        (tmp_path / "audio").open("wb") as file,
        subprocess.Popen([*capture, "--latency-msec=20"], env=sound_server, stdout=file) as recorder,
    ):
        try:
            wait_for(lambda: (tmp_path / "audio").stat().st_size)
            (result,) = probe({"protocol": "auditory", "stimulus": stimulus}, env=sound_server)
        finally:
            recorder.terminate()
    sounds = heard(np.fromfile(tmp_path / "audio", dtype=np.float32))
    markers = [(text[9:], stamp_s) for stamp_s, text in result["markers"] if text.startswith("stimulus/")]

    assert [kind for kind, _ in sounds] == [kind for kind, _ in markers]
    assert len(sounds) == 9
    # The median forgives a busy machine its stalls; sounds played on arrival would miss by a buffer's length.
    errors_s = np.diff([onset for _, onset in sounds]) - np.diff([stamp for _, stamp in markers])
    assert np.median(np.abs(errors_s)) < 0.01


def test_sounds_are_equally_loud_and_do_not_clip():
    waves = [synthesise(name, RATE_HZ) for name in ("target", "standard", "go", "idle")]
    assert np.ptp([np.sqrt(np.mean(wave**2)) for wave in waves]) < 1e-3
    assert max(np.abs(wave).max() for wave in waves) <= 1

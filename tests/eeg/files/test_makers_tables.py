"""Other shapes of the exports among the lab files."""

from datetime import datetime, timedelta

import numpy as np
import pytest

from neurohelm.eeg.files.reading import read_recording
from neurohelm.eeg.files.summary import describe
from neurohelm.eeg.files.tables import sheet
from neurohelm.protocol.errors import NeurohelmError
from tests.eeg.senders import noise_uv
from tests.eeg.test_dejitter import draining

EEG = np.round(noise_uv(3000, 16).astype(float), 2)


def read(tmp_path, head, rows, **options):
    (tmp_path / "a.csv").write_text(head + "".join(",".join(map(str, row)) + "\n" for row in rows))
    return read_recording(tmp_path / "a.csv", **options)


def events_of(recording):
    return [(round(marker.time_s, 4), marker.text) for marker in recording.markers]


def test_openvibe_gives_each_event_of_a_row_its_own_time_and_duration(tmp_path):
    events = {100: ["786:769", "0.4:0.402", "0:1.25"], 101: ["786", "0.404", "0"], 102: ["786", "0.408", "0"]}
    rows = [[n / 250, n // 32, *EEG[n, :2], *events.get(n, ["", "", ""])] for n in range(500)]
    head = "Time:250Hz,Epoch,C3,C4,Event Id,Event Date,Event Duration\n"
    recording = read(tmp_path, head, rows, events={"769": "trial/left"})
    assert events_of(recording) == [
        (0.4, "786"),
        (0.402, "trial/left"),
        (0.404, "786"),
        (0.408, "786"),
        (1.652, "end"),
    ]


@pytest.mark.parametrize(
    ("count", "others", "rate_hz"), [(4, 8, 200), (16, 13, 125)], ids=["Ganglion", "Daisy"]
)
def test_brainflow_is_known_by_its_shape(count, others, rate_hz, tmp_path):
    rows = [
        [n % 256, *EEG[n, :count], *EEG[n, :others], 1.7e9 + n / rate_hz, 3 * (n == rate_hz)]
        for n in range(300)
    ]
    recording = read(tmp_path, "", rows)
    assert (recording.rate_hz, len(recording.signal().names), events_of(recording)) == (
        rate_hz,
        count,
        [(1, "3")],
    )


def test_a_unicorn_without_titles_gets_the_names_that_it_has_live(tmp_path):
    recording = read(tmp_path, "", [[*EEG[n, :14], 80, n + 1, 1] for n in range(300)])
    assert (recording.rate_hz, recording.signal().names[::7]) == (250, ("Fz", "PO8"))


def test_emotivs_older_export_lists_its_titles_in_the_first_line(tmp_path):
    head = "title:a, sampling:128, labels:COUNTER INTERPOLATED AF3 F7 RAW_CQ GYROX MARKER CQ_AF3, chan:8\n"
    recording = read(tmp_path, head, [[n % 128, 0, *EEG[n, :4], 5 * (n == 128), 4] for n in range(300)])
    assert (recording.signal().names, events_of(recording)) == (("AF3", "F7"), [(1, "5")])


def test_bcipy_is_timed_by_its_stamps_rather_than_its_row_numbers(tmp_path):
    rows = [[n + 1, *EEG[n, :2], "left" if n == 450 else 0, 90 + n / 300 + (n > 300)] for n in range(600)]
    recording = read(tmp_path, "daq_type,LSL\nsample_rate,300.0\ntimestamp,P3,Cz,TRG,lsl_timestamp\n", rows)
    assert (describe(recording)["gaps"], events_of(recording)) == (1, [(2.5, "left")])


@pytest.mark.parametrize("head", ["", "%Sample Rate = 250 Hz\n"])
def test_stamps_that_drain_slowly_give_the_true_rate_and_no_gaps(head, tmp_path):
    stamps_ms = np.round(1000 * draining(1.6e9 + np.arange(3000) / 250, 0.19, 0.96))
    recording = read(tmp_path, head + "time,Cz\n", zip(stamps_ms, EEG[:, 0], strict=True))
    assert (recording.rate_hz, recording.warnings) == (250, ())


@pytest.mark.parametrize("lost", [0, 128, 700])
@pytest.mark.parametrize(
    "spell",
    [lambda second: 1_700_000_000 + second, lambda second: datetime(2024, 1, 1) + timedelta(seconds=second)],
)
def test_stamps_rounded_to_seconds_give_the_rate_and_only_the_true_gaps(lost, spell, tmp_path):
    kept = np.delete(np.arange(3000), np.s_[1300 : 1300 + lost])
    recording = read(tmp_path, "time,Cz\n", [[spell(int(n + 200) // 256), EEG[n, 0]] for n in kept])
    assert (recording.rate_hz, describe(recording)["gaps"]) == (256, bool(lost))
    assert recording.times_s[-1] == pytest.approx(2999 / 256, abs=0.01)
    assert "whole seconds" in recording.warnings[0]


@pytest.mark.parametrize("form", ["%H:%M:%S.%f", "%d/%m/%Y %I:%M:%S.%f %p"])
def test_a_time_of_day_runs_on_through_midnight(form, tmp_path):
    moments = [datetime(2024, 1, 1, 23, 59, 59) + timedelta(seconds=n / 250) for n in range(500)]
    recording = read(tmp_path, "time,Cz\n", [[m.strftime(form), EEG[n, 0]] for n, m in enumerate(moments)])
    assert (recording.rate_hz, recording.warnings) == (250, ())


@pytest.mark.parametrize(("title", "first"), [("time", 1.7e9), ("time (s)", 0)])
def test_a_row_a_second_is_refused(title, first, tmp_path):
    with pytest.raises(NeurohelmError, match="one row every 1 s"):
        read(tmp_path, f"{title},Cz\n", [[first + n, EEG[n, 0]] for n in range(100)])


def test_an_analogue_column_called_trigger_gives_no_markers(tmp_path):
    recording = read(tmp_path, "t,Cz,Trigger\n", [[n / 250, *EEG[n, :2]] for n in range(500)])
    assert (recording.markers, recording.warnings[0][:22]) == ((), "Trigger holds a signal")


@pytest.mark.parametrize("oddity", [None, ["# a comment"], [], ["", "", "", ""]])
def test_blocks_join_up_whichever_way_each_is_read(oddity, tmp_path, monkeypatch):
    monkeypatch.setattr(sheet, "_BLOCK_CHARACTERS", 4000)
    rows = [[n / 250, *EEG[n, :2], *["left"] * (400 <= n < 900)] for n in range(1000)]
    rows[600:600] = [] if oddity is None else [oddity]
    recording = read(tmp_path, "time,Cz,Pz,marker\n", rows)
    np.testing.assert_allclose(recording.samples, EEG[:1000, :2], rtol=1e-6)
    assert (events_of(recording), recording.warnings) == ([(1.6, "left")], ())
    for row, message in (([3, 1], "2 values"), ([3, 1, 1, "", 1], "5 values"), ([3, 1, "x"], "'x' is not")):
        with pytest.raises(NeurohelmError, match=f"line 702.*{message}"):
            read(tmp_path, "time,Cz,Pz,marker\n", [*rows[:700], row, *rows[700:]])


@pytest.mark.parametrize("negative", ["(1.25)", "1.25-"])
def test_an_electrodes_misspelt_numbers_are_not_taken_for_notes(tmp_path, negative):
    rows = [f"{row / 250:.3f},{row % 7}.5,{negative if row % 4 else 2.5},left" for row in range(500)]
    (path := tmp_path / "run.csv").write_text("\n".join(["time,Fz,Cz,T3", *rows]))
    with pytest.raises(NeurohelmError, match=r"line 3, column 3: .* is not a number"):
        read_recording(path)
    path.write_text(path.read_text().replace(negative, "-1.25"))
    assert read_recording(path).signal().names == ("Fz", "Cz")

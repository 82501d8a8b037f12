import re
import shutil
from pathlib import Path

import pytest

from neurohelm import api


def test_the_example_in_the_docs_runs(stored_session, tmp_path, monkeypatch):
    page = (Path(__file__).parents[1] / "docs" / "python.md").read_text(encoding="utf-8")
    example, names = re.search(r"```python\n(.*?)```", page, re.DOTALL)[1], {"session": stored_session}
    monkeypatch.chdir(tmp_path)
    exec(example, names)

    assert (names["decoder"].usable, names["decoder"].name) == (True, "matched-filter")
    assert names["decoder"].score > 0.9
    assert names["choices"][-2:] == ["forward", "forward"]
    assert names["epochs"]["flash"].average().nave > 150


def test_a_sessions_recordings_are_joined_for_mne_but_decoded_one_at_a_time(stored_session):
    one = api.read_raw(stored_session)
    shutil.copy(stored_session / "eeg-01.xdf", stored_session / "eeg-02.xdf")

    assert api.read_raw(str(stored_session)).n_times == 2 * one.n_times
    with pytest.raises(api.NeurohelmError, match="Name one"):
        api.Decoder.load(stored_session / "model.npz").decode(stored_session)

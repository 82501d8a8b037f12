"""The `launcher` command: an entry in the desktop's applications menu."""

import re
import sys
from argparse import Namespace

import platformdirs

from neurohelm.cli.outcome import Outcome
from neurohelm.protocol.errors import NeurohelmError
from neurohelm.protocol.resources import ASSETS
from neurohelm.protocol.safe_files import write_atomically


def launcher(_options: Namespace) -> Outcome:
    if sys.platform in ("win32", "darwin"):
        raise NeurohelmError(
            f"Menu entries are made on Linux only. Make a shortcut to `{sys.executable} -m neurohelm`, "
            f"with the icon {ASSETS / 'icon.png'}."
        )
    python = re.sub(r'(["`$\\])', r"\\\1", sys.executable).replace("\\", "\\\\").replace("%", "%%")
    entry = (ASSETS / "neurohelm.desktop").read_text(encoding="utf-8")
    entry = entry.replace("Exec=neurohelm", f'Exec="{python}" -m neurohelm')
    entry = entry.replace("Icon=neurohelm", f"Icon={ASSETS / 'icon.png'}")
    path = platformdirs.user_data_path("applications") / "neurohelm.desktop"
    write_atomically(path, entry.encode())
    return Outcome({"launcher": str(path)}, f"Neurohelm is now in the applications menu ({path}).")

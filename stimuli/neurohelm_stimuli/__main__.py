"""Started by the session: takes requests on standard input and reports on standard output."""

import os

from neurohelm.protocol.errors import NeurohelmError
from neurohelm.protocol.messages import Failed
from neurohelm_stimuli.link import Link


def main() -> None:
    link = Link()
    try:
        # PsychoPy prints while it loads, so it waits until the link has taken standard output.
        from neurohelm_stimuli.player import Player

        Player(link.opening(), link).run()
    except NeurohelmError as error:
        link.send(Failed(str(error)))
    except Exception as error:
        link.send(Failed(f"The subject's window failed ({error!r}). Run `neurohelm doctor`."))
        raise
    # Audio and LSL threads can hang an orderly exit, and nothing here needs saving.
    os._exit(1)


main()

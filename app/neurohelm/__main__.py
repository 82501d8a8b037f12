"""`python -m neurohelm` is the same as `neurohelm`."""

import sys

from neurohelm.cli.main import main

sys.exit(main())

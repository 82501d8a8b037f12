"""The clinician's wizard and the operator's views. They watch the session and send it requests."""

import os

# PsychoPy brings PyQt6 along, and pyqtgraph would pick that.
os.environ["PYQTGRAPH_QT_LIB"] = "PyQt5"

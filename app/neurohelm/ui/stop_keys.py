"""Space and Esc stop, wherever the keyboard's focus is."""

from collections.abc import Callable

from PyQt5.QtCore import QEvent, QObject, Qt
from PyQt5.QtGui import QKeyEvent
from PyQt5.QtWidgets import (
    QAbstractItemView,
    QApplication,
    QCheckBox,
    QComboBox,
    QLineEdit,
    QPlainTextEdit,
    QRadioButton,
)

_NEED_SPACE = (QLineEdit, QPlainTextEdit, QCheckBox, QRadioButton, QComboBox, QAbstractItemView)


class StopKeys(QObject):
    """While the robot cannot move, fields may still have their Space. A button never does, since a second
    press in a panic must not arm the robot again.
    """

    def __init__(
        self, parent: QObject, stop: Callable[[str, bool], None], can_move: Callable[[], bool]
    ) -> None:
        super().__init__(parent)
        self._stop, self._can_move = stop, can_move

    def eventFilter(self, watched: QObject | None, event: QEvent | None) -> bool:
        if not isinstance(event, QKeyEvent) or event.type() != QEvent.Type.KeyPress:
            return False
        if event.key() == Qt.Key.Key_Escape:
            self._stop("Esc was pressed.", True)
        elif event.key() == Qt.Key.Key_Space and (self._can_move() or not _wants_space(watched)):
            self._stop("Space was pressed.", False)
            return True
        return False


def _wants_space(watched: QObject | None) -> bool:
    return isinstance(watched, _NEED_SPACE) or isinstance(QApplication.focusWidget(), _NEED_SPACE)

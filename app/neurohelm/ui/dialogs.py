"""Asking for files. These are Qt's own dialogs, since native ones would keep the stop keys to themselves."""

from pathlib import Path

from PyQt5.QtWidgets import QFileDialog, QWidget


def ask_file(parent: QWidget, title: str, patterns: str, *, saving: bool = False) -> Path | None:
    ask = QFileDialog.getSaveFileName if saving else QFileDialog.getOpenFileName
    name, _ = ask(parent, title, "", patterns, options=QFileDialog.Option.DontUseNativeDialog)
    return Path(name) if name else None


def ask_folder(parent: QWidget, title: str) -> Path | None:
    name = QFileDialog.getExistingDirectory(parent, title, "", QFileDialog.Option.DontUseNativeDialog)
    return Path(name) if name else None

"""One scene a file. A scene makes its shapes once and only draws them afterwards."""

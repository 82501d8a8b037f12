"""What SSVEP and imagery share: both read a rhythm that lasts, from windows of EEG."""

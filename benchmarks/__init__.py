"""Benchmarks. Each module in `__main__.NAMES` has `measure(quick)`, which returns its figures."""

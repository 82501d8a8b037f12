"""EEG from amplifiers and files: streams, clocks, filters, epochs, signal quality and recording."""

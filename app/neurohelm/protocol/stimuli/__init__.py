"""One kind of stimulation a file: its settings and the schedule of one trial."""

"""Stand-ins for a person at an amplifier: the simulated subject and file replay."""

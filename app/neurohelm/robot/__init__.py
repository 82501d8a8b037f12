"""Maps, planning, the safety gate, drivers and the simulated wheelchair."""

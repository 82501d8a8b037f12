"""The bases that Neurohelm can drive. Only the safety gate sends them anything."""

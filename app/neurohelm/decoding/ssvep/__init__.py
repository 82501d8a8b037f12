"""Which flickering box the subject looks at, from the steady-state visual evoked potential."""

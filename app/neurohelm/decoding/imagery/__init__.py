"""Which movement the subject imagines, from the rhythms over the motor cortex."""

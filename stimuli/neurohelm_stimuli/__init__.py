"""The stimulus process: draws schedules with PsychoPy and stamps markers on the flip."""

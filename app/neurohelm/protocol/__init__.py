"""Settings, schedules and markers, and the few basics that every process shares."""

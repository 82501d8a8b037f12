"""What the connection test calls each sensor, and what the operator is told when one fails."""

SCANNER, MOUNTING, WHEELS, POSITION = "Scanner", "Scanner's place", "Wheel sensors", "Position"

NO_SCAN = "No usable range scan is arriving. Check the robot's scanner."
NO_ECHOES = (
    "No usable range scan is arriving: the scanner sees nothing at all. Uncover it. "
    "If it faces a wide empty space, turn the chair towards a wall or give it a map."
)
BLANKED = (
    "No usable range scan is arriving: the scanner has lost sight of things that it saw a moment ago. "
    "Check that no blanket, clothing or person covers it. If none does, connect again."
)
NO_ODOMETRY = "Nothing is arriving from the wheel sensors. Check the robot's base."
JUMPED = "The wheel sensors' count jumped. Check where the map shows the chair."
NO_POSITION = "No position is arriving. Check the robot's localisation."
LOST = "The robot lost count of its movement while it was out of touch. Place the chair on the map."
BUMPED = "The chair has run against something that its scanner cannot see."
UNANSWERED = (
    "The robot does not move when told to. Check its emergency stop, its motors, "
    "and the topic and type of its velocity commands."
)

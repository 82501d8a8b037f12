"""How briskly the chair may move."""

import math

from neurohelm.robot.geometry import Velocity, clamp

RADIUS_M = 0.4
"""Of the disc that `plan` assumes, and that stands in for a real robot whose outline is not given."""

TOP_SPEED_M_S = 0.6
REVERSE_SPEED_M_S = 0.2
CREEP_SPEED_M_S = 0.15
"""The top speed of a base that has no scanner or no odometry, and of any part that moves into the unseen."""
TOP_TURN_RAD_S = 1.3

ACCELERATION_M_S2 = 0.8
BRAKING_M_S2 = 1.5
TURN_ACCELERATION_RAD_S2 = 3.0

TICK_S = 0.05


def capped(wanted: Velocity, top_speed_m_s: float) -> Velocity:
    """Within the limits, and on the same curve."""
    speed_m_s = clamp(wanted.forward_m_s, -min(REVERSE_SPEED_M_S, top_speed_m_s), top_speed_m_s)
    turn_rad_s = wanted.turn_rad_s * (speed_m_s / wanted.forward_m_s if wanted.forward_m_s else 1)
    if abs(turn_rad_s) > TOP_TURN_RAD_S:
        return Velocity(
            speed_m_s * TOP_TURN_RAD_S / abs(turn_rad_s), math.copysign(TOP_TURN_RAD_S, turn_rad_s)
        )
    return Velocity(speed_m_s, turn_rad_s)


def scaled(velocity: Velocity, share: float) -> Velocity:
    """The same curve at another pace."""
    return Velocity(share * velocity.forward_m_s, share * velocity.turn_rad_s)


def ramped(present: Velocity, wanted: Velocity, duration_s: float) -> Velocity:
    """As near to the wanted velocity as the acceleration limits allow in this time.

    Speed and turn change in step. If one led, the chair would start and stop on a curve that nobody judged.
    """
    speed, turn = present
    gain, loss = ACCELERATION_M_S2 * duration_s, BRAKING_M_S2 * duration_s
    slowest = max(speed - loss, 0.0) if speed > 0 else speed - gain
    fastest = min(speed + loss, 0.0) if speed < 0 else speed + gain
    speeding, turning = wanted.forward_m_s - speed, wanted.turn_rad_s - turn
    share = min(
        (clamp(wanted.forward_m_s, slowest, fastest) - speed) / speeding if speeding else 1.0,
        TURN_ACCELERATION_RAD_S2 * duration_s / abs(turning) if turning else 1.0,
    )
    if share > 1 - 1e-9:
        return wanted
    return Velocity(speed + share * speeding, turn + share * turning)


def speed_to_stop_in(distance_m: float) -> float:
    """The speed from which the chair comes gently to rest in this distance."""
    return _approach(distance_m, ACCELERATION_M_S2)


def turn_to_stop_in(angle_rad: float) -> float:
    """The rate of turn from which the chair comes gently to rest in this signed angle."""
    return math.copysign(_approach(abs(angle_rad), 0.8 * TURN_ACCELERATION_RAD_S2), angle_rad)


def _approach(remaining: float, deceleration: float) -> float:
    lag = deceleration * 2 * TICK_S
    return math.sqrt(lag**2 + 2 * deceleration * remaining) - lag

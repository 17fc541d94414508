"""How thinly the connectors other than studs, and pockets, are validated. Every run of one says so.

A test holds these errors to the recorded runs of docs/connectors.md.
"""

from typing import NamedTuple

from .schema import Case


class Errors(NamedTuple):
    """Of the model's resistance over that of the tests, in per cent."""

    least: int
    mean: int
    greatest: int


ERRORS = {"bolt": Errors(4, 12, 21), "channel": Errors(-17, -5, 20), "perfobond": Errors(-45, -29, -19)}
USUAL_FRICTION = 0.25  # and below, under a nut
_CHECK = "Check the model against a test of your own before you rely on it."


def _tested(case: Case) -> str:
    kind = case.connector.kind
    if kind not in ERRORS:
        return f"The model has not been compared with any test of such {'an' if case.angle else 'a'} {kind}."
    least, mean, greatest = ERRORS[kind]
    if case.bolt:
        return (
            "Bolts are validated on only two series of tests, of 22 mm threaded rods in a solid slab of 21 MPa. The "
            f"model's resistance is {least} % too high without embedded nuts, and {greatest} % too high with two."
        )
    if case.channel:
        return (
            "Channels are validated on only five tests, 76 to 102 mm high in concrete of 25 to 44 MPa, whose slabs "
            f"had to be assumed. The model's resistance is off by {least:+} to {greatest:+} %."
        )
    if case.perfobond and not case.perfobond.end_bearing:
        return "No rib without end bearing has been compared with a test, and its resistance may be too high."
    return (
        "Perfobond ribs are validated on only one series of 18 tests, with end bearing and in concrete of 27 MPa, "
        f"whose slab had to be assumed. The model's resistance is {-greatest} to {-least} % too low, and {-mean} % "
        "on average. It depends strongly on the transverse bars."
    )


def _sharp_corners(case: Case) -> list[str]:
    rolled = case.channel or case.angle
    if rolled and not rolled.root_radius and case.is_default(f"{rolled.kind}.root_radius"):
        more = " and channel.flange_slope" * bool(case.channel)
        return [
            f"The {rolled.noun} has sharp corners. A rolled section's root can add a tenth or more to the "
            f"resistance: give {rolled.kind}.root_radius{more}, or 0 to confirm it."
        ]
    return []


def _nut_friction(case: Case) -> list[str]:
    if case.bolt and case.bolt.nuts and case.bolt.friction > USUAL_FRICTION:
        return [
            f"An embedded nut tilts onto the flange, so bolt.friction = {case.bolt.friction:g} also raises the load "
            "at which the bolt breaks, by about 8 % for each 0.1. No test confirms that: compare with 0.2."
        ]
    return []


def connector_limits(case: Case) -> list[str]:
    """For a case that has a pocket, or any connector but a stud."""
    limits = []
    if not case.stud:
        untested = ["The slip capacity is not validated.", *["Nor is a bolt on a deck."] * bool(case.deck)]
        limits += [" ".join([_tested(case), *untested, _CHECK]), *_sharp_corners(case), *_nut_friction(case)]
    if not (case.stud or case.bolt) and case.mesh.preset == "draft":
        limits.append("On the draft mesh, a plate connector carries up to 15 % more than on the fine one.")
    if case.pocket:
        limits.append(
            "Pockets are not validated. The joint between pocket and slab is taken as perfectly bonded, so a joint "
            "that would open or slide makes the result too high."
        )
    return limits

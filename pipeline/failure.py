"""Reads the failure mode from the fields at the end of a run, by the rule that docs/theory.md states."""

from dataclasses import dataclass

import numpy as np

from ..cases.pull_out import is_pull_out
from ..cases.scales import play
from ..cases.schema import Case, Deck
from ..fem.solution import Solution
from ..meshes.specimen import Specimen
from .failure_fields import Fields, Verdict, share_of_slip
from .plate_failure import classify_plate
from .pull_out_failure import EXPLANATIONS, mode_after, movements


@dataclass(frozen=True)
class Failure:
    mode: str
    location_mm: float | None  # from the flange, where a connector failed
    explanation: str
    peak_pressure_MPa: float
    warnings: tuple[str, ...]
    in_concrete: bool  # whether cracks, and not the steel alone, shaped the falling branch


def _stud_failure(case: Case, height: float, what: str) -> Verdict:
    if case.bolt:
        where = f"{height:.1f} mm above" if height > 0 else f"in its hole, {-height:.1f} mm below"
        return "shank", height, f"The bolt {what} {where} the face of the flange."
    for notch in case.headed_stud.notches:
        if abs(height - notch.distance) <= notch.width / 2 + 0.1 * case.headed_stud.diameter:
            return "notch", height, f"The stud {what} at its notch, {height:.1f} mm from the flange."
    which = "A stud or dowel" if case.lying and case.lying.dowels else "The shank"
    return "shank", height, f"{which} {what} {height:.1f} mm from the flange."


def _transverse_failure(deck: Deck, fields: Fields) -> Verdict | None:
    height = deck.height
    cone = fields.cracked_share(height, fields.case.connector.height) >= fields.limits.cracked_share
    # A cone's flanks may run out to the slab's edges after the peak; it is still the cone that set the load.
    if fields.rib_follows(fields.peak if cone else fields.farthest, deck) > fields.limits.rib_share:
        return "rib", None, "A rib broke from the slab over its whole length, and moved with the studs."
    if cone:
        return (
            "cone",
            None,
            "Cracks from the studs' heads to the corners of the rib freed a cone of concrete.",
        )
    strain, hinge = fields.worst_section(fields.final.plastic_strain, above=0.7 * height)
    if strain >= fields.limits.hinge_strain:
        return "dowel", hinge, f"The rib gave way, and the stud bent at its root and {hinge:.0f} mm above it."
    return None


def _parallel_failure(deck: Deck, fields: Fields) -> Verdict | None:
    follows, widening = fields.rib_along(deck)
    if follows > fields.limits.rib_share:
        return (
            "rib",
            None,
            "The rib over the beam sheared from the slab along its length, and moved with the studs.",
        )
    if widening > fields.limits.split:
        return (
            "splitting",
            None,
            f"The rib over the beam split along the studs, and widened by {widening:.1f} mm.",
        )
    return None


def _classify(case: Case, fields: Fields, fallen: bool) -> Verdict:
    broken, height = fields.worst_section(fields.final.removed)
    if broken >= fields.limits.broken_share:
        return _stud_failure(case, height, "broke")
    if abs(fields.farthest.slip) < play(case):
        return "none", None, "The bolts were still slipping in their holes when the run ended."
    deck = case.deck
    if deck and not deck.parallel and (verdict := _transverse_failure(deck, fields)):
        return verdict
    strain, height = fields.worst_section(fields.final.plastic_strain)
    if not fallen and strain >= fields.limits.sheared_strain:
        return _stud_failure(case, height, "yielded through, without breaking,")
    if (
        case.bolt
        and (stretch := fields.hole_stretch(case.bolt)) > fields.limits.pulled_through * case.bolt.diameter
    ):
        return "hole", None, f"The bolt bore on the flange, and stretched its hole by {stretch:.1f} mm."
    if deck and deck.parallel and (verdict := _parallel_failure(deck, fields)):
        return verdict
    if not fallen:
        return "none", None, "Nothing had failed when the run ended."
    torn, height = fields.worst_section(fields.final.damage)
    if torn >= 1 - fields.limits.fallen and not fields.opening():  # enough to explain the fall
        return _stud_failure(case, height, "was tearing")
    if deck and not deck.parallel:
        return "rib", None, "The load fell with the studs whole, and with no cone above the ribs."
    if case.lying:
        return (
            "splitting",
            None,
            "The load fell with the studs whole; in so thin a slab this is taken as splitting.",
        )
    # A brittle split ends the run at so small a slip that the slab has had no time to open far.
    widening = fields.widening()
    if (
        widening > fields.limits.split
        or abs(share_of_slip(widening, fields.farthest)) > fields.limits.rib_share
    ):
        return "splitting", None, "The load fell with the studs unbroken, and the slab opened across them."
    return (
        "cone",
        None,
        "The load fell with the studs whole and the slab unsplit: the concrete round them broke out.",
    )


def _classify_pull_out(case: Case, fields: Fields, fallen: bool) -> Verdict:
    broken, height = fields.worst_section(fields.final.removed)
    if broken >= fields.limits.broken_share:
        return "steel", height, f"The shank broke {height:.1f} mm from the plate."
    peak, end = (movements(case, fields.specimen, moment) for moment in (fields.peak, fields.farthest))
    strain, height = fields.worst_section(fields.final.plastic_strain)
    if fallen:
        mode = mode_after(peak, end, fields.limits)
        return mode, height if mode == "steel" else None, EXPLANATIONS[mode]
    if strain >= fields.limits.sheared_strain:
        return (
            "steel",
            height,
            f"The shank yielded through, without breaking, {height:.1f} mm from the plate.",
        )
    if end.head >= fields.limits.pulled_through * case.headed_stud.diameter:
        return "pull-through", None, EXPLANATIONS["pull-through"]
    return "none", None, "Nothing had failed when the run ended."


def diagnose(case: Case, specimen: Specimen, solution: Solution) -> Failure:
    fields = Fields(case, specimen, solution)
    classify = (
        _classify_pull_out if is_pull_out(case) else _classify if case.stud or case.bolt else classify_plate
    )
    mode, location, explanation = classify(case, fields, fallen=solution.retained < fields.limits.fallen)
    if case.bolt:
        explanation = explanation.replace("stud", "bolt")
    peak, warnings = solution.peak, []
    if collapsed := int(peak.removed[fields.concrete].sum()):
        warnings.append(f"{collapsed} concrete elements collapsed and were removed before the peak load.")
    opening = fields.opening() if classify is _classify and mode in ("shank", "notch") else None
    if opening:
        warnings.append(
            f"The slab also split, and widened by {opening:.1f} mm. So the concrete may have set the "
            "resistance and the slip capacity. Check the slab's size and its transverse bars."
        )
    at_jack = np.isin(specimen.cells, specimen.supports.driven).any(axis=1)
    if not is_pull_out(case) and np.median(peak.plastic_strain[at_jack]) > 0.002:
        warnings.append(
            "The steel section yields under the jack. Check section.flange_thickness and section.fy."
        )
    pressure = float(peak.pressure[fields.concrete].max())
    in_concrete = bool(opening) or mode in ("splitting", "cone")
    return Failure(mode, location, explanation, pressure, tuple(warnings), in_concrete)

"""How far a simulated slip capacity can be trusted, and whether that settles the limit of EN 1994-1-1."""

from typing import Any

from ..cases.models import MODELS
from ..cases.scales import play
from ..cases.schema import Case
from ..curves.evaluation import CHARACTERISTIC_SHARE, DUCTILE_SLIP, Evaluation, slip_capacity
from ..curves.record import Record

AT_THE_LIMIT = 0.97  # of the last slip: a peak beyond this is only where the run stopped
NEEDED = DUCTILE_SLIP / CHARACTERISTIC_SHARE  # mm of slip capacity
LOAD_DOUBT = 0.04  # of the resistance, by which a falling branch moves with the mesh or the rate
WIDE = 2.0  # a range whose ends differ by this factor gets a warning
DRAFT_MARGINS = 2.0  # by so many margins a finer mesh may slip further than the draft one
DEEPEST_DIP = 0.7  # of the resistance; decks have come back from nearly as low, after their first crack


def stopped_rising(slip_at_peak_mm: float | None, last_slip_mm: float) -> bool:
    return slip_at_peak_mm is not None and slip_at_peak_mm >= AT_THE_LIMIT * last_slip_mm


def _reached(evaluation: Evaluation) -> float:
    return evaluation.slip_capacity_mm or evaluation.max_slip_mm


def _range(record: Record, evaluation: Evaluation, margin: float) -> tuple[float, float]:
    """Within the margin, or wherever a slightly different curve would pass 90 % of its peak.

    Cycles pass each slip at many loads, so only the margin applies to them.
    """

    def slip_at(share: float) -> float:
        return slip_capacity(record, share * evaluation.resistance_kN) or evaluation.max_slip_mm

    reached = _reached(evaluation)
    doubts = () if record.cyclic else (LOAD_DOUBT, -LOAD_DOUBT)
    ends = [(1 - margin) * reached, (1 + margin) * reached]
    ends += [slip_at(CHARACTERISTIC_SHARE + doubt) for doubt in doubts]
    return min(ends), max(ends)


def ductility_values(
    case: Case, record: Record, evaluation: Evaluation, retained: float, in_concrete: bool = False
) -> tuple[dict[str, Any], list[str]]:
    """Keys of result.json, and warnings. `retained` is the share of its peak that the connection still carries.

    A solid slab that failed `in_concrete` is as uncertain as a deck.
    A model whose slip capacity follows the mesh has no margin, and adds none.
    """
    model, cracking = MODELS[case.model], bool(case.deck or case.lying)
    margin = model.slip_margin if cracking or in_concrete or not case.stud else model.solid_slip_margin
    if not margin:
        return {}, []
    values: dict[str, Any] = {"slip_capacity_margin": margin, "borderline": False}
    if evaluation.max_slip_mm < play(case):
        loose = (
            f"The run ended at {evaluation.max_slip_mm:.3g} mm, and the bolts bear fully on their holes only from "
            f"{play(case):.2g} mm. Its peak is not their resistance, and it gives no slip capacity."
        )
        return values | dict.fromkeys(
            ("slip_capacity_mm", "shen_su_mm", "ductility_class", "ductile_en1994")
        ), [loose]
    low, high = _range(record, evaluation, margin)
    if low >= NEEDED > low - play(case):
        slack = (
            f"About {play(case):.2g} mm of the slip is that of the bolts in their holes. Without it, the slip "
            "capacity may not meet EN 1994-1-1, so there is no verdict."
        )
        return values | {"ductile_en1994": None}, [slack]
    if cracking and retained >= DEEPEST_DIP and evaluation.max_slip_mm < NEEDED:
        early = (
            f"The run ended at {evaluation.max_slip_mm:.3g} mm with {retained:.0%} of its peak load. The load can "
            "rise again after the first crack, so the resistance and the slip capacity are lower bounds. "
            "Run it to 10 mm."
        )
        rising = stopped_rising(evaluation.slip_at_peak_mm, evaluation.max_slip_mm)  # has its own warning
        return values | {"ductile_en1994": None}, [] if rising else [early]
    if evaluation.slip_capacity_mm is None and retained > 0:  # a lower bound can only prove ductility
        sagged = slip_capacity(record, (CHARACTERISTIC_SHARE + LOAD_DOUBT) * evaluation.resistance_kN)
        near = not record.cyclic and sagged is not None and sagged < NEEDED <= evaluation.max_slip_mm
        return values | {"ductile_en1994": True if low >= NEEDED else None, "borderline": near}, []
    plateau = high > WIDE * low
    if case.mesh.preset == "draft":
        high = max(high, (1 + DRAFT_MARGINS * margin) * _reached(evaluation))
    near = low < NEEDED <= high
    values |= {"slip_capacity_range_mm": (low, high), "borderline": near}
    flat = (
        f"The load stays near 90 % of its peak for long, so the slip capacity may lie anywhere from {low:.1f} to "
        f"{high:.1f} mm. Compare the whole curve on another mesh.preset."
    )
    return values | {"ductile_en1994": None if near else low >= NEEDED}, [flat] * plateau

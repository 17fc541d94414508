"""The range of specimens over which the models were set against tests and fits to tests."""

from collections.abc import Iterator

from .pull_out import embedment, is_pull_out
from .schema import Case
from .validated_connectors import connector_limits

MARGIN = 0.1  # by which a value may pass a range, since a specimen is never exactly one that was checked
LIGHT = 2000.0  # kg/m³
CONE_OF_MODEL_3 = (
    "Model 3 overestimates a concrete cone in tension, by 6 to 32 % against the mean of tests, so a shank "
    "that breaks here may pull out a cone in a test. Compare with fuchs-1995."
)

# What is checked: its name, its value, and the least and the greatest in the validation.
type _Span = tuple[str, float, float, float]


def _spans(case: Case) -> Iterator[_Span]:
    stud, deck, fc = case.headed_stud, case.deck, case.concrete.fc
    if is_pull_out(case):
        yield from (("stud.diameter", stud.diameter, 16, 25), ("concrete.fc", fc, 25, 60))
        yield "the embedment depth", embedment(stud), 50, 190
        yield "the number of studs", case.layout.rows * case.layout.per_row, 1, 1
        return
    if case.model >= 3 and not (deck or case.lying):  # model 2 errs at the ends of this range
        yield from (("stud.fu", stud.fu, 426, 611), ("stud.diameter", stud.diameter, 12.7, 31.8))
        yield "concrete.fc", fc, *((21, 36) if case.concrete.density < LIGHT else (17, 116))
        yield "concrete.density", case.concrete.density, 1750, 2400
        yield "stud.height over its diameter", stud.height / stud.diameter, 3.1, 9.1
        return
    yield "stud.fu", stud.fu, 450, 540
    if case.lying:
        yield from (("stud.diameter", stud.diameter, 19, 19), ("concrete.fc", fc, 18, 31))
        yield "slab.thickness", case.slab.thickness, 75, 75
    elif deck:
        strongest, thickest = (61, 1.5) if case.model >= 3 else (55, 1.2)
        yield from (("stud.diameter", stud.diameter, 19, 22), ("concrete.fc", fc, 22, strongest))
        yield from (("deck.height", deck.height, 38, 80), ("deck.thickness", deck.thickness, 0.75, thickest))
        yield "the rib's mean width", sum(deck.widths) / 2, 54, 155
        yield "the stud's height above the ribs", stud.height - deck.height, 35 if case.model >= 3 else 40, 67
        yield "layout.per_row", case.layout.per_row, 1, 2
    else:
        yield from (("stud.diameter", stud.diameter, 19, 25), ("concrete.fc", fc, 25, 90))
        yield "stud.height over its diameter", stud.height / stud.diameter, 4.2, 9.1


def _laws(case: Case) -> Iterator[str]:
    for table, concrete in (("concrete", case.concrete), ("pocket", case.pocket)):
        if concrete and concrete.law != "crack-crush":
            yield f'{table}.law = "{concrete.law}"'


def _kinds(case: Case) -> Iterator[str]:
    yield from _laws(case)
    if (
        case.concrete.density < LIGHT
        and not case.lying
        and (case.deck or case.model < 3 or is_pull_out(case))
    ):
        yield "lightweight concrete round standing studs"
    if deck := case.deck:
        if deck.parallel:
            yield "ribs along the beam"
        if deck.stud_position in ("in-line", "staggered"):
            yield f"{deck.stud_position} studs"
        if deck.fixing == "holes":
            yield "a sheet with holes"


def outside_validation(case: Case) -> list[str]:
    """One warning that names all that is outside, or none."""
    if not case.stud:
        return connector_limits(case) + _warning(list(_laws(case)))
    if is_pull_out(case) and case.model <= 2:
        return [
            f"Model {case.model} is not validated for a concrete cone in tension: model 2 gives 35 to 80 % more "
            "than the mean of tests, so a shank that breaks here may pull out a cone in a test. Compare with "
            "fuchs-1995."
        ]
    if is_pull_out(case):
        return [CONE_OF_MODEL_3, *_outside(case)]
    if case.model == 1:
        return [
            "With a profiled deck, model 1 gives 20 to 55 % more than tests do. Leave out model = 1 unless you "
            "are repeating an earlier result."
        ] * bool(case.deck)
    return _outside(case) + connector_limits(case)


def _outside(case: Case) -> list[str]:
    outside = [
        f"{name} = {value:.3g} (checked {f'at {low:g}' if low == high else f'from {low:g} to {high:g}'})"
        for name, value, low, high in _spans(case)
        if not (1 - MARGIN) * low <= value <= (1 + MARGIN) * high
    ]
    return _warning([*outside, *_kinds(case)])


def _warning(outside: list[str]) -> list[str]:
    warning = (
        f"Outside the validated range: {'; '.join(outside)}. Check the model against a test of your own "
        "before you rely on the resistance."
    )
    return [warning] if outside else []

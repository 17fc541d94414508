"""What a valid case asks for that its author may not expect. A run repeats these among its warnings."""

import re
from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace

from .connectors import Bolt, Perfobond, Plate, Stud
from .connectors.bolt import GRADES
from .doubts import doubts
from .formula_inputs import FormulaInputs
from .pull_out import PULL_OUT, is_pull_out, pull_out_cautions
from .schema import Case, Section
from .validated import outside_validation

STRONGEST_CLASS = 98.0  # MPa, fcm of C90/105, where EN 1992-1-1:2004 Table 3.1 ends
SOFTENED = 0.25  # of a table's peak; one that ends above this has stopped early
USUAL_PLATE = (25.0, 400.0)  # mm high; a drawing in mm that is read as inches is higher, and one in cm lower


def _idle_in_the_rig(case: Case) -> Iterator[tuple[str, str]]:
    if is_pull_out(case):
        rig = ("test.base", "test.base_friction", "contact.bed_stiffness", "contact.bed_closure")
        yield from ((key, PULL_OUT) for key in (*rig, *(f"section.{key}" for key in Section.model_fields)))
    elif case.test.base != "friction":
        yield "test.base_friction", f'test.base = "{case.test.base}"'


def _idle_in_the_concrete(case: Case) -> Iterator[tuple[str, str]]:
    concrete = case.concrete
    if concrete.tension_table:
        yield "concrete.fracture_energy", "concrete.tension_table"
    if concrete.compression_table:
        yield "concrete.curve", "concrete.compression_table"
        yield "concrete.crushing_energy", "concrete.compression_table"
    elif concrete.curve == "no-softening":
        yield "concrete.crushing_energy", 'concrete.curve = "no-softening"'


def _idle_on_a_deck(case: Case) -> Iterator[tuple[str, str]]:
    if case.deck and case.test.interface_friction != case.deck.flange_friction:
        yield "test.interface_friction", "deck.flange_friction"


def _idle_in_the_reinforcement(case: Case) -> Iterator[tuple[str, str]]:
    bars = case.reinforcement
    if bars.stirrups and case.lying:
        yield "reinforcement.stirrups", "[lying]"
    elif bars.stirrups and bars.layers < 2:
        yield "reinforcement.stirrups", f"reinforcement.layers = {bars.layers}"
    elif bars.stirrups and not bars.transverse.count:
        yield "reinforcement.stirrups", "reinforcement.transverse.count = 0"


def _idle_in_the_connector(case: Case) -> Iterator[tuple[str, str]]:
    connector, kind = case.connector, case.connector.kind
    if isinstance(connector, Stud):
        return
    if not connector.fracture:
        yield f"{kind}.fracture_strain", f"{kind}.fracture = false"
    if not isinstance(connector, Bolt) and not connector.weld:
        yield f"{kind}.weld_strength", f"{kind}.weld = 0"
    if isinstance(connector, Perfobond | Plate) and not connector.bar_diameter:
        yield from ((f"{kind}.{key}", f"{kind}.bar_diameter = 0") for key in ("bar_fy", "bar_fu"))
    if isinstance(connector, Perfobond) and connector.holes < 2:
        keys = ("hole_pitch",) if connector.holes else ("hole_diameter", "hole_pitch", "hole_height")
        yield from ((f"{kind}.{key}", f"{kind}.holes = {connector.holes}") for key in keys)


def _ignored(case: Case, idle: Iterable[tuple[str, str]]) -> list[str]:
    # A resolved case file gives every key, whether it acts or not.
    given = [(key, cause) for key, cause in idle if case.defaults and not case.is_default(key)]
    return [f"{key} has no effect beside {cause}." for key, cause in given]


def _of_each_concrete(case: Case, found: Callable[[Case], Iterable[str]]) -> Iterator[str]:
    """What is `found` of the slab's concrete, and then of the pocket's under its own keys."""
    yield from found(case)
    if case.pocket:
        defaults = tuple(
            replace(each, key=each.key.replace("pocket.", "concrete."))
            for each in case.defaults
            if not each.key.startswith("concrete.")
        )
        swapped = {"concrete": case.pocket, "defaults": defaults, "formulae": FormulaInputs()}
        for text in found(case.model_copy(update=swapped)):
            yield re.sub(r"\bconcrete\.(?=[A-Za-z])", "pocket.", text)


def has_specified_strength(case: Case) -> bool:
    """Whether a bolt's fu is the least that its grade allows, and not a measured one."""
    bolt = case.bolt
    return bool(bolt and bolt.grade and case.is_default("bolt.fu") and bolt.fu == GRADES[bolt.grade].fu)


def _connector_cautions(case: Case) -> Iterator[str]:
    if case.bolt and has_specified_strength(case):
        yield (
            f"bolt.fu = {case.bolt.fu:g} MPa is the specified minimum of grade {case.bolt.grade}. Real bolts are "
            "stronger, so a test in which they break will carry more. Give the measured bolt.fu to compare with one."
        )
    if case.plate and not USUAL_PLATE[0] <= case.plate.height <= USUAL_PLATE[1]:
        yield (
            f"plate.outline is {case.plate.footprint[0]:.4g} mm long and {case.plate.height:.4g} mm high, which is "
            "unusual for a connector. Check its unit, and that it is not a frame round the drawing."
        )


def _table_cautions(case: Case) -> Iterator[str]:
    concrete = case.concrete
    for name, rows, in_strain in (
        ("compression", concrete.compression_table, True),
        ("tension", concrete.tension_table, concrete.tension_table_type == "strain"),
    ):
        if not rows:
            continue
        last, peak = rows[-1][0], max(row[0] for row in rows)
        if last > SOFTENED * peak:
            yield (
                f"concrete.{name}_table ends at {last:g} MPa, and the concrete keeps that stress at any larger "
                "strain, as in Abaqus. Add rows if it should fail."
            )
        if in_strain and last < peak and concrete.table_length is None:
            yield (
                f"concrete.{name}_table softens by strain, so the result depends on the mesh. "
                "Set concrete.table_length to the element size or gauge length that it was written for."
            )
        if not in_strain and rows[0][0] < peak:
            yield (
                "concrete.tension_table hardens by crack opening, so each element that cracks takes that energy, "
                "and a finer mesh takes more. If the hardening is spread over many fine cracks, give strains "
                "and concrete.table_length."
            )


def _beyond_the_code(case: Case) -> Iterator[str]:
    concrete = case.concrete
    keys = ["Ec"]
    keys += [] if concrete.tension_table else ["ft", "fracture_energy"]
    keys += [] if concrete.compression_table else ["curve", "crushing_energy"]
    taken = [f"concrete.{key}" for key in keys if case.is_default(f"concrete.{key}")]
    if concrete.fc > STRONGEST_CLASS and taken:
        yield (
            f"concrete.fc = {concrete.fc:g} MPa is beyond C90/105, where the rules for the default "
            f"{', '.join(taken)} end. They describe concrete without fibres: for UHPC, give concrete.Ec and "
            "tables of tension and compression."
        )


def input_cautions(case: Case) -> list[str]:
    """Those that bear on the formulae too."""
    of_concrete = (*_of_each_concrete(case, doubts), *_of_each_concrete(case, _beyond_the_code))
    return [*of_concrete, *_connector_cautions(case)]


def case_cautions(case: Case) -> list[str]:
    """Those that hold whichever program analyses the case."""
    return [
        *input_cautions(case),
        *_ignored(case, _idle_in_the_rig(case)),
        *_of_each_concrete(case, lambda each: _ignored(each, _idle_in_the_concrete(each))),
        *_ignored(case, (*_idle_on_a_deck(case), *_idle_in_the_connector(case))),
        *_ignored(case, _idle_in_the_reinforcement(case)),
        *pull_out_cautions(case),
        *_of_each_concrete(case, _table_cautions),
    ]


def cautions(case: Case) -> list[str]:
    return [*case_cautions(case), *outside_validation(case)]

"""Model 3, as it differs from model 2: softening has a physical length, and cracks come apart."""

from dataclasses import replace

from ...materials import concrete_properties as properties
from ..sources import ANNEX_B
from .model2 import MODEL_2
from .record import CALIBRATED, OF_THE_CDP


def _fracture_energy(fc: float, ft: float, density: float) -> float:
    return 0.8 * properties.GF(fc, ft, density)


CRACK_CRUSH = replace(
    MODEL_2.crack_crush,
    # A crack's process zone is about three aggregates of 16 mm wide (Bažant and Oh 1983). With a smaller radius,
    # the standard mesh is too coarse for the mean, and a finer one is more ductile.
    averaging_radius=41.0,  # mm
    # These three are set so that a sliding crack carries what Walraven measured.
    crack_weakening=7.0,
    weakest_strut=0.45,
    slack_width=0.3,
    brittleness=1 / 3,  # the power in the factor ηfc of fib Model Code 2010
    interlock_end=4.5,  # mm; no aggregate stands out of a crack's face by more than half its size
    strongest_powder=85.0,
    light_gain=0.7,
)
STEEL = replace(
    MODEL_2.steel,
    averaging_radius=0.22,  # the least that reaches the next layer of the draft mesh
    mean_fracture_share=0.58,
    # A sheet is annealed, unlike a stud. It tears from the start of necking, over a displacement and not a strain.
    sheet_uniform_strain=0.15,
    sheet_fracture_strain=0.15,
    sheet_fracture_opening=4.0,
)
MESHING = replace(
    MODEL_2.meshing,
    draft=replace(MODEL_2.meshing.draft, stud_layer=0.5, cone=1.1, far_growth=1.7),
    standard=replace(MODEL_2.meshing.standard, concrete_rings=4, cone=0.72, far_growth=1.7, cone_growth=1.3),
    fine=replace(MODEL_2.meshing.fine, concrete_rings=6, cone=0.6, far_growth=1.7),
    reaches=(1.7, 1.3, 1.0),
    ring_growth=3.0,
    cone_reach=1.5,
    cover_layer=0.7,
)

MODEL_3 = replace(
    MODEL_2,
    number=3,
    defaults={
        **MODEL_2.defaults,
        "concrete.fracture_energy": (_fracture_energy, f"{CALIBRATED}; 0.8 of fib Model Code 2010"),
        "concrete.fracture_energy" + OF_THE_CDP: MODEL_2.defaults["concrete.fracture_energy"],
        "concrete.dilation_angle": (18.0, CALIBRATED),
        # Without them, nothing crosses a crack that runs parallel to the flange.
        "reinforcement.stirrups": (True, ANNEX_B),
        "contact.sheet_bond": (0.03, CALIBRATED),
    },
    crack_crush=CRACK_CRUSH,
    steel=STEEL,
    meshing=MESHING,
    solid_slip_margin=0.15,
    slip_margin=0.25,
    kinetic_budget=0.56,
    calibrated={
        **{name: sets for name, sets in MODEL_2.calibrated.items() if name != "steel.sheet_fracture_strain"},
        "crack_crush.weakest_strut": "the shear that a sliding crack carries",
        "crack_crush.averaging_radius": "how far softening spreads in concrete",
        "crack_crush.slack_width": "how soon a crack that only opens stops carrying shear",
        "crack_crush.interlock_end": "how steeply the load falls once a cone has formed",
        "crack_crush.strongest_powder": "the resistance in very strong concrete",
        "crack_crush.light_gain": "the resistance in lightweight concrete",
        "steel.averaging_radius": "the length over which a stud breaks",
        "steel.mean_fracture_share": "the slip at which a stud breaks",
        "steel.sheet_fracture_opening": "how gradually the sheet tears",
    },
)

"""Model 2, the default of release 2. Its values must not change."""

from functools import partial

from ...materials import concrete_properties as properties
from ...materials.constants import CdpConstants, CrackCrushConstants, CyclicConstants, SteelConstants
from ..sources import ANNEX_B
from .record import CALIBRATED, FailureLimits, Meshing, Model, Resolution, times

CRACK_CRUSH = CrackCrushConstants(
    first_yield=0.3,  # Grassl et al. 2013
    friction=10.2,  # theirs at ft = 0.1 fc, which meets triaxial tests
    # EN 1992-1-1 credits light aggregate with 1.1 MPa of strength for each of confinement (11.3.7), and normal
    # aggregate with 2.5 (Eq. 3.25). Both are safe values, so their ratio is applied to the tests' gain.
    light_gain=1.1 / 2.5,
    biaxial_strength=1.16,  # Kupfer et al. 1969
    greatest_confinement=1.0,  # the tests of Imran and Pantazopoulou 1996 end at 0.9
    ductility=0.05,  # as in those tests
    least_peak_strain=2e-4,  # lightweight concrete is nearly linear to its peak
    dilation_angle=30.0,  # Grassl et al. 2013
    dilation_decay=3.0,  # takes 30° to the 8° that they have at a pressure of fc
    rubble_friction=4.8,  # an angle of friction of 45°, as of dense crushed stone
    least_cohesion=0.05,  # the yield surface needs some
    # No test takes confined concrete far past its peak, but under a stud it ends as a powder that is squeezed
    # out along the flange.
    grinding_strain=0.08,
    powder_strength=0.51,
    strut_splitting=0.8,  # σt/ft = 1 − 0.8 σc/fc, from Kupfer's tests in tension and compression
    # The form of Vecchio and Collins 1986, set so that a sliding crack carries what Walraven measured.
    crack_weakening=20.0,
    weakest_strut=0.2,
    # A reduced-integration element cracks only when its middle does, and any strength in bending comes on top of
    # that. This share is enough to keep elements in shape.
    hourglass_share=0.1,
)
CDP = CdpConstants(
    residual_tension=0.01,  # the yield surface needs a strength above zero
    residual_compression=0.1,
    # At 1 the effective strength would stay at ft, and stiffness recovery would let an open crack carry tension
    # again as soon as a strut ran along it.
    tension_damage=0.9,
)
STEEL = SteelConstants(
    uniform_share=0.25,  # typical of cold-drawn studs
    fracture_opening=0.5,
    sheet_uniform_strain=0.0625,  # as for a stud
    sheet_fracture_strain=1.45 * 0.25,  # the multiple of the elongation that model 1 has for studs
    dowel_elongation=0.25,  # typical of hot-rolled bars
    section_uniform_strain=0.0625,  # as for a stud; the beam should stay elastic
)
# From the structural steel in the OpenSees manual's example of UVCuniaxial (Hartloper et al.). Its two back
# stresses saturate at 80 and 218 MPa, with rates of 145 and 4.7, and its yield surface at 419 MPa.
CYCLIC = CyclicConstants(
    kinematic_share=0.42,
    kinematic_rate=26.0,  # the geometric mean of the two
)
MESHING = Meshing(
    draft=Resolution(4, 1, 3, root_layer=0.17, stud_layer=0.6, largest=4.0, growth=1.8, plate_layers=2),
    standard=Resolution(4, 2, 5, root_layer=0.11, stud_layer=0.38, largest=2.7, growth=1.4, plate_layers=2),
    fine=Resolution(6, 3, 7, root_layer=0.075, stud_layer=0.26, largest=1.8, growth=1.25, plate_layers=3),
    reaches=(2.2, 1.5, 1.0),
    root_zone=0.3,
    far_layer=3.0,
    blend=(2.0, 6.0),
    ring_growth=3.8,
    collar_top=0.4,
    bar_segment=1.2,  # about the size of the elements round a stud's box
)
FAILURE = FailureLimits(
    fallen=0.9,
    broken_share=0.2,
    sheared_strain=0.1,
    hinge_strain=0.005,
    open_crack=0.3,
    open_crack_cdp=0.1,
    cracked_share=0.08,
    rib_share=0.5,
    split=1.0,
)

MODEL_2 = Model(
    2,
    {
        "concrete.law": ("crack-crush", "model 2"),
        "concrete.fracture_energy": (properties.GF_jsce, "JSCE specifications, for 10 mm aggregate"),
        # These three are the CDP's. A straight fall from fc over 1 mm takes that crushing energy.
        "concrete.crushing_energy": (times(0.5), CALIBRATED),
        "concrete.dilation_angle": (30.0, CALIBRATED),
        "concrete.Kc": (partial(properties.Kc, normal=0.8), f"{CALIBRATED}; 1 for light aggregate"),
        "stud.collar_shape": ("rounded", "EN ISO 13918 gives the outer sizes of a rounded fillet"),
        "stud.weld_strength": (1.25, CALIBRATED),
        "stud.fracture_strain": (times(2.2), CALIBRATED),
        "reinforcement.stirrups": (False, "two loose layers"),
        "contact.steel_stiffness": (500.0, CALIBRATED),
        "contact.steel_closure": (0.6, CALIBRATED),
        "contact.sheet_stiffness": (5.0, CALIBRATED),
        "contact.sheet_closure": (1.5, CALIBRATED),
        "contact.sheet_bond": (0.0, "no bond"),
        "contact.bed_stiffness": (10.0, CALIBRATED),
        "contact.bed_closure": (3.0, CALIBRATED),
        "test.base_friction": (0.5, "measured on base plates: 0.43 to 0.52; on grout: 0.57 to 0.70"),
        "test.interface_friction": (0.1, f"greased, as in the {ANNEX_B}"),
        "test.stud_friction": (0.3, "Qi et al. 2017"),
    },
    light_cylinder_over_cube=properties.LIGHT_CYLINDER_OVER_CUBE,
    solid_slip=0.7,
    deck_mesh=True,
    crack_crush=CRACK_CRUSH,
    cdp=CDP,
    steel=STEEL,
    cyclic=CYCLIC,
    meshing=MESHING,
    failure=FAILURE,
    calibrated={
        "crack_crush.greatest_confinement": "the bearing strength under a stud",
        "crack_crush.grinding_strain": "how soon confined concrete turns to powder",
        "crack_crush.powder_strength": "how strongly a solid slab's resistance follows the concrete",
        "crack_crush.crack_weakening": "the shear that a narrow crack carries",
        "crack_crush.weakest_strut": "the shear that a wide crack carries",
        "crack_crush.hourglass_share": "the bending strength of a concrete element",
        "steel.fracture_opening": "how steeply the load falls as steel tears",
        "steel.sheet_fracture_strain": "when the sheet tears",
    },
)

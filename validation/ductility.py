"""The falling branch: whole curves on three meshes, and brittle against ductile decks."""

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from .markdown import table
from .record import curves, summary
from .targets import Comparison, Target, pair, within

PRESETS = ("draft", "standard", "fine")
# By how much the resistance and the slip capacity may differ from those on the fine mesh.
TOLERANCES = {"draft": (0.08, 0.3), "standard": (0.04, 0.15)}
# Median P/Pu at SLIPS, and the range of the slip capacity in mm, of the tests behind fits/deck-curves.
SLIPS = (2, 4, 6)
MEASURED = {
    "shen-favourable": ((0.87, 0.60, np.nan), "1.2 to 3.4"),
    "shen-unfavourable": ((0.86, 0.93, 0.96), "9.8 to 18"),
    "narrow-single": ((0.87, 0.98, 0.95), "6.3 to 10.8"),
    "narrow-pair": ((0.85, 0.98, 0.98), "7.3 to 27"),
    "wide-favourable": ((0.99, 0.95, 0.91), "6.3 to 6.7"),
    "wide-unfavourable": ((0.95, 0.97, 0.96), "5.7 to 10"),
}
BRITTLE = "shen-favourable"


def _by_mesh(key: str) -> pd.DataFrame:
    runs = summary("slip-convergence")
    return runs.pivot(index="variant", columns="mesh.preset", values=key).loc[
        runs["variant"].unique(), list(PRESETS)
    ]


def _listed(values: "pd.Series[float]") -> str:
    return ", ".join("not reached" if pd.isna(value) else f"{value:.1f}" for value in values)


def convergence() -> Comparison:
    loads, slips, uses = map(_by_mesh, ("resistance_kN", "slip_capacity_mm", "group"))
    rows = [
        (name, uses.loc[name, "fine"], _listed(loads.loc[name]), _listed(slips.loc[name]))
        for name in loads.index
    ]
    targets = [
        within(f"{what}, {preset} against fine,", values[preset] / values["fine"] - 1, limit)
        for preset, limits in TOLERANCES.items()
        for what, values, limit in zip(("Resistance", "Slip capacity"), (loads, slips), limits, strict=True)
    ]
    return table(
        ["Draft, standard and fine mesh", "Use", "Resistance, kN", "Slip capacity, mm"], rows
    ), targets


def convergence_figure() -> Figure:
    figure, lines = Figure((12, 5.4), layout="constrained"), curves("slip-convergence")
    names = _by_mesh("resistance_kN").index
    panels = figure.subplots(2, -(-len(names) // 2)).ravel()
    for axes, name in zip(panels, names, strict=False):
        for preset in PRESETS:
            line = lines[lines["name"] == f"{name}_preset={preset}"]
            axes.plot(line["slip_mm"], line["load_kN"], label=preset)
        axes.set(title=name, xlabel="Slip (mm)", ylabel="Load per stud (kN)", xlim=0, ylim=0)
    for axes in panels[len(names) :]:
        axes.remove()
    panels[0].legend(loc="lower center")
    return figure


def deck_curves() -> Comparison:
    runs, lines, rows, targets = summary("fits/deck-curves"), curves("fits/deck-curves"), [], []
    for name, (shares, capacities) in MEASURED.items():
        run, line = runs.loc[name], lines[lines["name"] == name]
        ours = np.interp(SLIPS, line["slip_mm"], line["load_kN"], right=np.nan) / run["resistance_kN"]
        fell = not pd.isna(run["slip_capacity_mm"])
        capacity = run["slip_capacity_mm" if fell else "last_slip_mm"]
        reached = f"{capacity:.1f}" if fell else f"over {capacity:.0f}"
        rows.append([name, *pair(ours, shares, 2), f"{reached} ({capacities})"])
        if name == BRITTLE:
            wanted, share, met = (
                "at most 0.72 at 4 mm, and under 3.4 mm",
                ours[1],
                ours[1] <= 0.72 and capacity < 3.4,
            )
        else:
            wanted, share = f"{shares[2]} ± 0.12 at 6 mm, and at least 5.5 mm", ours[2]
            met = abs(share - shares[2]) <= 0.12 and capacity >= 5.5
        targets.append(Target(f"{name}: {wanted}", f"{share:.2f}, and {reached} mm", bool(met)))
    return table(["", *(f"P/Pu at {slip} mm" for slip in SLIPS), "Slip capacity, mm"], rows), targets

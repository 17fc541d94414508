"""The measured parts of docs/speed.md and the README, from results.json."""

from typing import Any

import numpy as np
from pushout.fem.elements.hexahedron import CELL
from pushout.kernels.packs import WIDTH

from validation.markdown import fill_pages, table

from .steel_block import LAW

# To the nearest hundred, from the assembly of the steel kernel, with every cell yielding; a fused multiply-add is two.
FLOP_PER_CELL = 1000


def _ratios(results: dict[str, Any]) -> str:
    rows = [
        ("Whole command on one core, over release 1: TJ1", "solid_speedup", 2, 2.5),
        ("The same for SC-135F", "deck_speedup", 2, 2.5),
        ("The same for GS-36", "group_speedup", 2, 2.5),
        ("The same for TJ1, with both limited to AVX2", "avx2_speedup", 2, 2),
        ("Two cores over one, SC-135F", "cores_speedup", 2, 1.6),
        ("Two MPI ranks over one core, SC-135F", "mpi_speedup", 2, 0),
        ("A sweep with `--jobs 2` over `--jobs 1`", "jobs_speedup", 2, 0),
        ("Per cell and step over CalculiX, small steel block", "speedup_vs_calculix", 0, 150),
        ("The `fused` backend over `ufl`", "speedup_vs_ufl", 0, 0),
        ("Cost per cell and step at ten times the cells", "cost_growth_at_ten_times_the_cells", 3, -1.3),
        ("Memory beyond start-up, kB per cell, from TJ1 to GS-36", "kB_per_cell", 1, -2.3),
        ("The dry run's time, worst factor on those three cases", "estimate_off_by", 2, -2),
    ]

    def against(value: float, aim: float) -> tuple[str, str]:
        """A negative aim is an upper limit."""
        met = value >= aim if aim > 0 else value <= -aim
        return (
            (f"{'≥' if aim > 0 else '≤'} {abs(aim):g}", "met" if met else "**missed**") if aim else ("", "")
        )

    return table(
        ["", "Measured", "Aim", ""],
        [
            (what, f"{results[key]:.{digits}f}", *against(results[key], aim))
            for what, key, digits, aim in rows
        ],
    )


def _block(results: dict[str, Any]) -> str:
    blocks = results["steel_block"].values()
    rows = [
        (f"{b['cells']:,}", f"{b['pushout_ns']:.0f}", f"{b['calculix_ns']:,.0f}", f"{b['yielding']:.0%}")
        for b in blocks
    ]
    small = results["steel_block"]["small"]
    forces = f"The small block carries {small['pushout_kN']:,.0f} kN here, {small['calculix_kN']:,.0f} in CalculiX."
    return (
        table(["Cells", "pushout, ns per cell and step", "CalculiX", "Cells yielding"], rows)
        + "\n\n"
        + forces
    )


def _runs(results: dict[str, Any]) -> str:
    parts = ("total", "preparing", "elements", "contact", "nodes", "loading_and_output")
    rows = [
        [
            f"{name.partition('/')[2]}, {side}",
            f"{run['cells']:,.0f}",
            f"{run['steps']:,.0f}",
            *(f"{run[part + '_s']:.1f}" for part in parts),
            f"{run['memory_MB']:.0f}",
        ]
        for name, sides in results["runs"].items()
        for side, run in sides.items()
        if "/" in name and side != "two ranks"
    ]
    titles = [part.replace("_", " ").capitalize() for part in parts]
    return table(["Seconds", "Cells", "Steps", *titles, "Memory, MB"], rows)


def _limits(results: dict[str, Any]) -> str:
    machine, blocks = results["machine"], results["steel_block"]
    state, cell = LAW.new_state(1, np.float32).itemsize, CELL.dtype(np.float32)
    written = cell["plastic_metric"].itemsize + cell["plastic_modes"].itemsize + state
    moved = (cell.itemsize + state + written) / WIDTH + 14 * 16  # and one node, read and written
    rows = [
        (
            "Arithmetic, GFLOP/s (small block)",
            FLOP_PER_CELL / blocks["small"]["pushout_ns"],
            2 * machine["matrix_GFLOP_per_s"],  # measured in double precision
        ),
        ("Memory, GB/s (large block)", moved / blocks["large"]["pushout_ns"], machine["memory_GB_per_s"]),
    ]
    return table(
        ["One core", "The step", "The machine", "Share"],
        [(n, f"{a:.0f}", f"{b:.0f}", f"{a / b:.0%}") for n, a, b in rows],
    )


def blocks(results: dict[str, Any]) -> dict[str, str]:
    runs, machine = results["runs"], results["machine"]
    headline = (
        f"On one core TJ1 takes {runs['qi2017/TJ1']['now']['total_s']:.0f} s and a deck case "
        f"{runs['shen2020/SC-135F']['now']['total_s']:.0f} s. Per cell and step that is "
        f"{results['speedup_vs_calculix']:.0f} times as fast as CalculiX explicit on a steel block."
    )
    return {
        "speed": headline,
        "hardware": f"Measured on {machine['cores']} cores of a virtual machine: {machine['processor']}.",
        "ratios": _ratios(results),
        "block": _block(results),
        "runs": _runs(results),
        "limits": _limits(results),
    }


def rewrite_page(results: dict[str, Any]) -> None:
    fill_pages(("docs/speed.md", "README.md"), blocks(results))

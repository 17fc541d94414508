"""python -m benchmarks: measure everything on an idle machine, and write results.json beside this file."""

import os

os.environ["OPENBLAS_NUM_THREADS"] = os.environ["OMP_NUM_THREADS"] = "1"  # before numpy loads

import json
import shutil
import sys
from pathlib import Path
from typing import Any

from pushout.fem.version import MODEL_VERSION
from pushout.studies.cost import dry_run

from . import machine
from .page import rewrite_page
from .steel_block import compare_blocks
from .sweep_throughput import throughput_ratio
from .whole_runs import AVX2, Side, in_turns, release_1

RESULTS = Path(__file__).parent / "results.json"
SOLID, DECK, GROUP = "qi2017/TJ1", "shen2020/SC-135F", "su2014/GS-36"


def _against_release_1() -> dict[str, dict[str, dict[str, Any]]]:
    old = release_1()
    sides = {"release 1": Side(environment=old), "now": Side()}
    narrow = {"release 1": Side(environment=old | AVX2), "now": Side(environment=AVX2)}
    for side in (*sides.values(), *narrow.values()):
        side.warm(DECK)
    parallel = {"two cores": Side(cores=2), "two ranks": Side(cores=2, ranks=2)}
    return {
        SOLID: in_turns(SOLID, sides, 2),
        "AVX2": in_turns(SOLID, narrow, 1),
        DECK: in_turns(DECK, sides | parallel, 3),
        GROUP: in_turns(GROUP, sides, 1),
    }


def measure() -> dict[str, Any]:
    blocks = compare_blocks()
    small, large = blocks["small"], blocks["large"]
    runs = _against_release_1()

    def ratio(name: str, slower: str = "release 1", faster: str = "now") -> float:
        return float(runs[name][slower]["total_s"] / runs[name][faster]["total_s"])

    estimates = [
        dry_run({"base": name, "variants": {"plain": {}}}).costs[0].seconds / runs[name]["now"]["total_s"]
        for name in (SOLID, DECK, GROUP)
    ]
    biggest, smallest = runs[GROUP]["now"], runs[SOLID]["now"]
    return {
        "solid_speedup": ratio(SOLID),
        "deck_speedup": ratio(DECK),
        "group_speedup": ratio(GROUP),
        "avx2_speedup": ratio("AVX2"),
        "cores_speedup": ratio(DECK, "now", "two cores"),
        "mpi_speedup": ratio(DECK, "now", "two ranks"),
        "jobs_speedup": throughput_ratio(),
        "speedup_vs_calculix": small["calculix_ns"] / small["pushout_ns"],
        "speedup_vs_ufl": small["ufl_ns"] / small["pushout_ns"],
        "cost_growth_at_ten_times_the_cells": large["pushout_ns"] / small["pushout_ns"],
        "kB_per_cell": 1e3
        * (biggest["memory_MB"] - smallest["memory_MB"])
        / (biggest["cells"] - smallest["cells"]),
        "estimate_off_by": max(*estimates, *(1 / each for each in estimates)),
        "model_version": MODEL_VERSION,
        "machine": machine.describe(),
        "steel_block": blocks,
        "runs": runs,
    }


if __name__ == "__main__":
    if not shutil.which("ccx"):
        sys.exit("CalculiX is missing. On Debian and Ubuntu: apt-get install calculix-ccx")
    results = json.loads(json.dumps(measure()), parse_float=lambda text: float(f"{float(text):.5g}"))
    RESULTS.write_text(json.dumps(results, indent=2) + "\n")
    rewrite_page(results)
    print(json.dumps({key: value for key, value in results.items() if not isinstance(value, dict)}, indent=2))

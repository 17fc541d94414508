"""The README's picture: two failures, and their curves."""

import tempfile
from pathlib import Path

import pushout
from matplotlib.figure import Figure
from matplotlib.image import imread
from pushout.reports.field_pictures import draw

from .figures import FOLDER

# A run in the validation's folder, the view of it, and what it shows.
SHOWN = (
    ("TJ1", "stud", "Solid slab: the stud shears off"),
    ("SC-135F", "cracking", "Deck: a cone breaks out"),
)


def draw_headline(folder: Path) -> None:
    """From the fields of the runs that `folder` holds under these names."""
    figure = Figure((12, 3.4), layout="constrained")
    chart, *panels = figure.subplots(1, 3, width_ratios=[0.8, 1, 1])
    for (name, view, title), panel in zip(SHOWN, panels, strict=True):
        result = pushout.load_result(folder / name)
        chart.plot(result.curve["slip_mm"], result.curve["load_kN"], label=name)
        with tempfile.TemporaryDirectory(prefix="pushout-") as scratch:
            studs = [connector.model_dump() for connector in result.connectors]
            draw(Path(scratch), {name: str(result.folder / "final.vtu")}, studs, half=True)
            panel.imshow(imread(Path(scratch, f"{view}.png")))
        panel.set_title(title, y=1.0, fontsize=11)
        panel.axis("off")
    chart.set(xlabel="Slip (mm)", ylabel="Load per stud (kN)", xlim=0, ylim=0)
    chart.spines[["top", "right"]].set_visible(False)
    chart.legend(frameon=False, loc="lower center")
    figure.savefig(FOLDER / "headline.png", dpi=110)

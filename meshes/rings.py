"""The O-grid of one connector, reshaped at each height for its collar, its head and its notches."""

import math
from collections import defaultdict
from dataclasses import dataclass

import numpy as np

from ..arrays import Floats, Ints
from ..cases.schema import Notch
from .formwork import Fitting
from .plan import COLLAR, SHANK, Plan

# The direction in which each side faces. The steel moves towards -x, so a stud bears on that side.
FACING = {"tension": math.pi, "compression": 0.0, "lateral": math.pi / 2}


@dataclass(frozen=True)
class Outline:
    """A cross-section of unit radius: a polygon with the area of the circle that it stands for."""

    angles: Floats  # of the rim's nodes
    radius: float  # of the rim
    inside: Floats  # (n, 2), the other nodes of the shank
    cut: Ints  # the plan's quads that a notch removes


def _rim_radius(angles: Floats) -> float:
    return math.sqrt(2 * math.pi / np.sin(np.roll(angles, -1) - angles).sum())


def _directions(angles: Floats) -> Floats:
    return np.column_stack([np.cos(angles), np.sin(angles)])


class Rings:
    def __init__(self, plan: Plan, index: int, fitting: Fitting, notches: tuple[Notch, ...]) -> None:
        self.plan, self.fitting = plan, fitting
        self.centre = np.array([fitting.connector.x, fitting.connector.y])
        self.local = (plan.points - self.centre) / (fitting.connector.diameter / 2)
        mine = plan.owner == index
        self.shank_quads = np.flatnonzero(mine & (plan.zone == SHANK))
        self.collar_quads = np.flatnonzero(mine & (plan.zone == COLLAR))
        self.neighbours: dict[int, set[int]] = defaultdict(set)
        for quad in plan.quads[mine].tolist():
            for corner in range(4):
                self.neighbours[quad[corner]].update((quad[corner - 1], quad[corner - 3]))
        shank = np.unique(plan.quads[self.shank_quads])
        rim = np.intersect1d(shank, plan.quads[self.collar_quads])
        self.interior = np.setdiff1d(shank, rim)
        angles = np.arctan2(self.local[rim, 1], self.local[rim, 0])
        self.rays = self._rays(rim[np.argsort(angles)], set(shank.tolist()))
        # Nodes from the collar to the box keep their share of the ray, wherever its ends go.
        lengths = np.linalg.norm(np.diff(plan.points[self.rays[:, 1:]], axis=1), axis=2).cumsum(axis=1)
        self.shares = (lengths / lengths[:, -1:]).mean(axis=0)[:-1, None]
        angles = np.sort(angles)
        self.round = Outline(
            angles, _rim_radius(angles), self.local[self.interior], np.zeros(0, dtype=np.int64)
        )
        self.notches = sorted(notches, key=lambda notch: notch.distance)
        self.notched = [self._notched(notch) for notch in self.notches]

    def _rays(self, rim: Ints, seen: set[int]) -> Ints:
        """(round, outwards): the nodes from the shank's rim, over the collar's, to the box."""
        layers = [rim.tolist()]
        while self.neighbours[layers[-1][0]] - seen:
            layers.append([(self.neighbours[node] - seen).pop() for node in layers[-1]])
            seen.update(layers[-1])
        return np.array(layers).T

    def _notched(self, notch: Notch) -> Outline:
        """Straighten one line of the grid into the notch's floor, where it cuts off the right area."""
        facing, count = FACING[notch.side], len(self.rays)
        step = 2 * math.pi / count
        turned = (self.round.angles - facing + math.pi + step / 2) % (2 * math.pi) - math.pi - step / 2

        def loss(half_angle: float, sectors: int) -> float:
            front = sectors * math.sin(half_angle / sectors)
            back = (count / 2 - sectors) * math.sin((math.pi - half_angle) / (count / 2 - sectors))
            return (front - math.sin(2 * half_angle) / 2) / (front + back) - notch.area_loss

        from scipy.optimize import brentq  # slow to load, and only a notch needs it

        # Only lines that cross the core can be made straight.
        sectors = round(brentq(loss, 1e-3, math.pi - 1e-3, args=(count // 4,)) / step)
        sectors = min(max(sectors, count // 8 + 1), 3 * count // 8 - 1)
        half_angle = brentq(loss, 1e-3, math.pi - 1e-3, args=(sectors,))
        moved = np.sign(turned) * np.interp(
            np.abs(turned), [0, sectors * step, math.pi], [0, half_angle, math.pi]
        )
        angles = self.round.angles + moved - turned
        radius = _rim_radius(angles)
        known = dict(zip(self.rays[:, 0].tolist(), radius * _directions(angles), strict=True))
        ends = [self.rays[np.argmin(np.abs(turned - side * sectors * step)), 0] for side in (1, -1)]
        floor = self._line_between(*ends)
        known.update(zip(floor, np.linspace(known[ends[0]], known[ends[1]], len(floor)), strict=True))
        inside = self._relax(known)

        normal = _directions(np.array([facing]))[0]
        places = self.local.copy()
        places[self.interior], places[self.rays[:, 0]] = inside, radius * _directions(angles)
        in_shank = places[self.plan.quads[self.shank_quads]].mean(axis=1) @ normal > radius * math.cos(
            half_angle
        )
        middles = self.local[self.plan.quads[self.collar_quads]].mean(axis=1)
        in_collar = middles @ normal > np.linalg.norm(middles, axis=1) * math.cos(sectors * step)
        return Outline(
            angles, radius, inside, np.append(self.shank_quads[in_shank], self.collar_quads[in_collar])
        )

    def _line_between(self, start: int, end: int) -> list[int]:
        heading, interior = self.local[end] - self.local[start], set(self.interior.tolist())
        line = [start]
        while end not in self.neighbours[line[-1]]:
            onward = sorted(self.neighbours[line[-1]] & interior)
            steps = self.local[onward] - self.local[line[-1]]
            line.append(onward[np.argmax(steps @ heading / np.linalg.norm(steps, axis=1))])
        return [*line, end]

    def _relax(self, known: dict[int, Floats]) -> Floats:
        """Put each other node at the mean of its neighbours, which leaves every quad convex (Tutte)."""
        row = {node: index for index, node in enumerate(self.interior.tolist())}
        matrix, target = np.eye(len(row)), np.zeros((len(row), 2))
        for node, index in row.items():
            if node in known:
                target[index] = known[node]
                continue
            for other in self.neighbours[node]:
                weight = 1 / len(self.neighbours[node])
                if other in row:
                    matrix[index, row[other]] -= weight
                else:
                    target[index] += weight * known[other]
        return np.linalg.solve(matrix, target)

    def place(self, points: Floats, z: float, outer_radius: float) -> None:
        """Move this connector's nodes in `points`, the plan at height z, whose box is in place already."""
        outlines = self.notched or [self.round]
        heights = [notch.distance + side * notch.width / 2 for notch in self.notches for side in (-1, 1)] or [
            0,
            0,
        ]
        between = float(np.interp(z, heights, np.repeat(np.arange(len(outlines)), 2)))
        low, high, share = outlines[math.floor(between)], outlines[math.ceil(between)], between % 1
        angles = low.angles + share * (high.angles - low.angles)
        rim = _rim_radius(angles) * _directions(angles)
        radius = self.fitting.connector.diameter / 2
        points[self.interior] = self.centre + radius * (low.inside + share * (high.inside - low.inside))
        points[self.rays[:, 0]] = self.centre + radius * rim
        points[self.rays[:, 1]] = collar = self.centre + outer_radius * rim
        points[self.rays[:, 2:-1]] = (
            collar[:, None] + self.shares * (points[self.rays[:, -1]] - collar)[:, None]
        )

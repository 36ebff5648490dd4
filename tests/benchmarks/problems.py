"""The two benchmark problems, each as a study and as plain NumPy, with an exact NumPy solver written for it alone."""

import csv
from pathlib import Path

import numpy as np

ALLOYS = Path(__file__).with_name("alloys.csv")


def front_of(first, second):
    """Indices of the Pareto set. Values within 1e-12 of each other count as one."""
    order = np.argsort(first)
    heights = second[order]
    order = order[np.append(True, heights[1:] < np.minimum.accumulate(heights)[:-1] * (1 - 1e-12))]
    return order[np.append(first[order[:-1]] < first[order[1:]] * (1 - 1e-12), True)]


class TubeGrid:
    """Mass against diameter, over diameters × walls × alloys."""

    name = "tube-grid"
    goals = ("mass", "diameter")
    length, torque, most_twist = 1.25, 3500.0, np.radians(5)

    def __init__(self, diameter_step=0.25, wall_step=0.1):
        self.study = {
            "shaft": {
                "length": "1.25 m",
                "diameter": {"min": "20 mm", "max": "200 mm", "step": f"{diameter_step} mm"},
                "wall": {"min": "1 mm", "max": "12.5 mm", "step": f"{wall_step} mm"},
                "material": {"catalog": str(ALLOYS)},
            },
            "load": {"torque": "3500 N*m"},
            "limits": {"safety_factor": 2, "twist": "5 deg"},
            "goal": {"minimise": list(self.goals)},
        }
        self.diameters = np.linspace(0.02, 0.2, round(180 / diameter_step) + 1)
        self.walls = np.linspace(0.001, 0.0125, round(11.5 / wall_step) + 1)
        with ALLOYS.open() as file:
            rows = np.array([row[1:] for row in list(csv.reader(file))[1:]], dtype=float)
        self.alloys = (rows * [1e9, 1e9, 1, 1, 1e6]).T
        self.sizes = [len(self.diameters), len(self.walls), len(rows)]

    def physics(self, diameter, wall, alloy):
        """The goals, and each limit's use. Factors are grouped so that few operations have every axis."""
        youngs, shear, poisson, density, strength = self.alloys[:, alloy]
        bore = diameter - 2 * wall
        polar = np.pi / 32 * (diameter**4 - bore**4)
        radius = (diameter - wall) / 2
        stiffness = youngs / (3 * np.sqrt(2) * (1 - poisson**2) ** 0.75)
        uses = [
            (2 * np.sqrt(3) * self.torque * diameter / 2 / polar) / strength,
            (self.torque * self.length / self.most_twist / polar) / shear,
            (2 * self.torque / (2 * np.pi * radius**2 * wall * (wall / radius) ** 1.5)) / stiffness,
            2 * wall / diameter,
        ]
        return (np.pi * self.length * (diameter - wall) * wall) * density, diameter, uses

    def evaluate(self, choices):
        mass, diameter, uses = self.physics(self.diameters[choices[:, 0]], self.walls[choices[:, 1]], choices[:, 2])
        return np.column_stack([mass, diameter]), np.max(uses, axis=0) - 1

    def baseline(self):
        alloy = np.arange(self.sizes[2])[:, None, None]
        mass, diameter, uses = self.physics(self.diameters[:, None], self.walls, alloy)
        fits = (uses[0] <= 1) & (uses[1] <= 1) & (uses[2] <= 1) & (uses[3] <= 1)
        mass, diameter = mass[fits], np.broadcast_to(diameter, fits.shape)[fits]
        kept = front_of(mass, diameter)
        return np.column_stack([mass[kept], diameter[kept]])


class TwelveSteps:
    """Mass against twist, over 60 diameters for each of twelve steps."""

    name = "twelve-steps-front"
    goals = ("mass", "twist")
    lengths = (310, 420, 275, 505, 360, 445, 230, 390, 480, 335, 265, 415)
    loads = (220, 340, 180, 410, 260, 150, 390, 300, 210, 450, 170, 320)

    def __init__(self):
        diameter = {"min": "20 mm", "max": "138 mm", "step": "2 mm"}
        self.study = {
            "material": {"shear_modulus": "80 GPa", "density": "7850 kg/m^3"},
            "shaft": [{"length": f"{length} mm", "diameter": diameter} for length in self.lengths],
            "load": [{"at": at, "torque": f"{load} N*m"} for at, load in zip("BCDEFGHIJKLM", self.loads, strict=True)],
            "limits": {"shear_stress": "60 MPa"},
            "goal": {"minimise": list(self.goals)},
        }
        self.sizes = [60] * 12
        size, length = np.linspace(0.02, 0.138, 60), np.array(self.lengths)[:, None] / 1000
        torque = np.cumsum(self.loads[::-1])[::-1, None]
        self.mass = 7850 * np.pi / 4 * size**2 * length
        self.twist = 32 * torque * length / (80e9 * np.pi * size**4)
        self.use = 16 * torque / (np.pi * size**3) / 60e6

    def evaluate(self, choices):
        mass, twist, use = (table[np.arange(12), choices] for table in (self.mass, self.twist, self.use))
        return np.column_stack([mass.sum(axis=1), twist.sum(axis=1)]), use.max(axis=1) - 1

    def baseline(self):
        """Adds a step at a time and keeps the front. It does not record which designs the points are."""
        mass = twist = np.zeros(1)
        for own_mass, own_twist, use in zip(self.mass, self.twist, self.use, strict=True):
            mass = (own_mass[use <= 1, None] + mass).ravel()
            twist = (own_twist[use <= 1, None] + twist).ravel()
            kept = front_of(mass, twist)
            mass, twist = mass[kept], twist[kept]
        return np.column_stack([mass, twist])

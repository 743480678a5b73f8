"""Invented instruments, and the raw readings that they take in invented ground."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ..model.enumerations import Instrument
from ..model.site import Array, Calibration, PressuremeterTest, Probe, Readings
from ..units import WATER_UNIT_WEIGHT
from .ground import TrueGround

GAUGE_HEIGHT = 1.0
GAUGE_ERROR = 0.005
"""The standard deviation of a pressure, as a share of it, on top of the instrument's own noise."""


@dataclass(frozen=True)
class Rig:
    """Volumes in cm³ and pressures in kPa."""

    name: str
    cell_volume: float
    greatest_volume: float
    greatest_pressure: float
    swelling: float
    membrane_resistance: float
    """At the greatest volume."""
    volume_step: float | None
    """None under pressure control."""
    volume_noise: float
    volume_graduation: float
    pressure_noise: float
    pressure_graduation: float
    instrument: Instrument | None = None

    def probe(self) -> Probe:
        """With both calibrations, read to the instrument's graduations."""
        volumes = np.linspace(0, 1.2 * self.greatest_volume, 13)
        pressures = np.linspace(0, self.greatest_pressure, 11)
        in_tube = 0.25 * self.cell_volume * (1 - np.exp(-pressures / 80)) + self.swelling * pressures
        return Probe(
            self.name,
            self.cell_volume,
            membrane=Calibration(tuple(self._membrane(volumes).round().tolist()), tuple(volumes.round().tolist())),
            system=Calibration(tuple(pressures.tolist()), tuple(_read(in_tube, self.volume_graduation).tolist())),
        )

    def run(self, ground: TrueGround, depth: float, random: np.random.RandomState) -> PressuremeterTest:
        pressure, volume = ground.curve(self.cell_volume)
        on_gauge = pressure - WATER_UNIT_WEIGHT * (depth + GAUGE_HEIGHT)
        injected = volume
        for _ in range(3):
            raw_pressure = on_gauge + self._membrane(injected)
            injected = volume + self.swelling * raw_pressure
        if self.volume_step is None:
            targets = self._pressure_programme(raw_pressure, injected, random)
            volumes = np.interp(targets, raw_pressure, injected)
        else:
            volumes = np.arange(0, self.greatest_volume + 1e-9, self.volume_step)
            targets = np.interp(volumes, injected, raw_pressure)
        # The operator stops after the hold that passes the greatest volume, before the membrane is at risk.
        count = min(int((volumes < self.greatest_volume).sum()) + 1, int((volumes < 1.2 * self.greatest_volume).sum()))
        count = min(count, int((targets <= self.greatest_pressure).sum()))
        targets, volumes = targets[:count], volumes[:count]

        def noise(deviation: Array | float) -> Array:
            return np.asarray(random.normal(size=count) * deviation)

        read_volumes = _read(volumes + noise(self.volume_noise), self.volume_graduation)
        if self.volume_step is None:
            # The regulator's error shows in the volume, since the operator writes down the pressure aimed at.
            felt = targets + noise(np.hypot(self.pressure_noise, GAUGE_ERROR * targets))
            read_volumes = _read(
                np.interp(felt, raw_pressure, injected) + noise(self.volume_noise), self.volume_graduation
            )
            creep = self._creep(ground, np.interp(felt, raw_pressure, pressure)) + noise(self.volume_noise / 2)
            at_30s = read_volumes - _read(np.maximum(creep, 0), self.volume_graduation)
            readings = Readings.of(targets, volume=read_volumes, volume_30s=at_30s)
        else:
            read = targets + noise(np.hypot(self.pressure_noise, GAUGE_ERROR * targets))
            readings = Readings.of(_read(read, self.pressure_graduation), volume=read_volumes)
        return PressuremeterTest(
            depth, readings, instrument=self.instrument, probe=self.name, gauge_height=GAUGE_HEIGHT
        )

    def _membrane(self, volume: Array) -> Array:
        return np.asarray(self.membrane_resistance * (np.maximum(volume, 0) / self.greatest_volume) ** 0.7)

    def _pressure_programme(self, raw_pressure: Array, injected: Array, random: np.random.RandomState) -> Array:
        """Two half steps to seat the probe, then even ones, sized by a guess at the limit that is often off."""
        final = min(float(np.interp(self.greatest_volume, injected, raw_pressure)), self.greatest_pressure)
        step = max(
            float(_read(np.array(final / random.uniform(9, 14)), self.pressure_graduation)), self.pressure_graduation
        )
        return _read(step * np.concatenate([[0, 0.5], np.arange(1, 30)]), self.pressure_graduation / 2)

    def _creep(self, ground: TrueGround, pressure: Array) -> Array:
        plastic = np.maximum(0, pressure - ground.yield_pressure) / (ground.limit_pressure - ground.yield_pressure)
        return np.asarray(self.cell_volume * (0.003 + (0.02 if ground.is_granular else 0.04) * plastic))


def _read(values: Array, graduation: float) -> Array:
    return np.asarray((np.round(values / graduation) * graduation).round(6) + 0.0)


MENARD = Rig("Ménard 60 mm", 535, 650, 5000, 0.003, 70, None, 0.5, 1.0, 1.5, 10.0)
MENARD_NX = Rig("Ménard 74 mm", 790, 700, 5000, 0.004, 60, None, 0.5, 1.0, 1.5, 10.0)
TEXAM = Rig("TEXAM", 2100, 1600, 10000, 0.005, 50, 40.0, 0.2, 0.1, 2.0, 5.0)
PENCEL = Rig("PENCEL", 190, 100, 2500, 0.002, 80, 5.0, 0.05, 0.1, 1.5, 1.0, Instrument.PUSHED)

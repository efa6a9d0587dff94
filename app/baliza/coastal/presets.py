"""Published values to start from. Those marked † are quoted from the literature and have not been rechecked."""

from typing import NamedTuple

from baliza.core.i18n import mark, tr


class Tolerable(NamedTuple):
    use: str
    limit: float  # l/s/m
    source: str
    checked: bool

    def name(self) -> str:
        return tr(self.use) + ("" if self.checked else " †")


_CIRIA, _EUROTOP_2007, _EUROTOP_2018 = "CIRIA/CUR 1991", "EurOtop 2007", "EurOtop 2018"
TOLERABLE = (
    Tolerable(mark("Vehicles: safe at any speed"), 0.001, _CIRIA, True),
    Tolerable(mark("Vehicles: unsafe at any speed above this"), 0.02, _CIRIA, False),
    Tolerable(mark("Pedestrians: wet but comfortable"), 0.004, _CIRIA, False),
    Tolerable(mark("Pedestrians: dangerous above this"), 0.03, _CIRIA, False),
    Tolerable(mark("Buildings: no damage"), 0.001, _CIRIA, True),
    Tolerable(mark("Buildings: structural damage above this"), 0.03, _CIRIA, False),
    Tolerable(mark("Embankment: no damage"), 2, _CIRIA, False),
    Tolerable(mark("Embankment: protected crest"), 20, _CIRIA, False),
    Tolerable(mark("Embankment: protected crest and back slope"), 50, _CIRIA, False),
    Tolerable(mark("Revetment: no damage"), 50, _CIRIA, True),
    Tolerable(mark("Revetment: paved promenade"), 200, _CIRIA, True),
    Tolerable(mark("Vehicles at moderate speed"), 0.01, _EUROTOP_2007, True),
    Tolerable(mark("Aware pedestrians"), 0.1, _EUROTOP_2007, True),
    Tolerable(mark("Trained staff"), 1, _EUROTOP_2007, True),
    Tolerable(mark("Vehicles at low speed"), 10, _EUROTOP_2007, True),
    Tolerable(mark("Small boats 5–10 m behind the wall"), 10, _EUROTOP_2007, True),
    Tolerable(mark("Larger yachts"), 50, _EUROTOP_2007, True),
    Tolerable(mark("People with a clear view of the sea, Hm0 3 m"), 0.3, _EUROTOP_2018, False),
    Tolerable(mark("People with a clear view of the sea, Hm0 2 m"), 1, _EUROTOP_2018, False),
    Tolerable(mark("Closed and maintained grass cover, Hm0 1–3 m"), 5, _EUROTOP_2018, False),
    Tolerable(mark("Poorly maintained grass cover"), 0.1, _EUROTOP_2018, False),
)

ROUGHNESS = {  # EurOtop (2018)
    mark("Smooth"): 1.0,
    mark("Rock, one layer, impermeable core"): 0.60,
    mark("Rock, two layers, impermeable core"): 0.55,
    mark("Rock, one layer, permeable core"): 0.45,
    mark("Rock, two layers, permeable core"): 0.40,
    mark("Cubes, placed at random"): 0.47,
    mark("Tetrapods"): 0.38,
}

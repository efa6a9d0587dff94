"""The light and dark colours, for the window and for every chart."""

from dataclasses import dataclass

from baliza.core.display import Colour


@dataclass(frozen=True)
class Colours:
    window: str
    surface: str
    stripe: str
    border: str
    text: str
    muted: str
    accent: str
    on_accent: str
    selection: str
    good: str
    bad: str
    warning: str
    good_tint: str
    bad_tint: str
    warning_tint: str
    series: tuple[str, ...]  # Okabe & Ito's palette, which colour-blind people can tell apart

    def of(self, colour: Colour) -> str:
        return self.series[colour % len(self.series)] if isinstance(colour, int) else getattr(self, colour)


LIGHT = Colours(
    window="#f1f4f7",
    surface="#ffffff",
    stripe="#f7f9fb",
    border="#d3dae2",
    text="#1b2530",
    muted="#5a6775",
    accent="#14639e",
    on_accent="#ffffff",
    selection="#d5e8f7",
    good="#0b7a55",
    bad="#b93a12",
    warning="#8a5c00",
    good_tint="#e2f4ec",
    bad_tint="#fde6de",
    warning_tint="#fdf3d8",
    series=("#0072b2", "#e69f00", "#009e73", "#cc79a7", "#56b4e9", "#d55e00", "#6b6b6b", "#c9b800"),
)
DARK = Colours(
    window="#171c22",
    surface="#212830",
    stripe="#252d36",
    border="#3a4552",
    text="#e5eaf0",
    muted="#9caab9",
    accent="#62b0ea",
    on_accent="#0e1a24",
    selection="#27496a",
    good="#54cf9f",
    bad="#ff8d69",
    warning="#eec25a",
    good_tint="#1b382f",
    bad_tint="#4a2921",
    warning_tint="#3a331f",
    series=("#3d9bd9", "#e69f00", "#1fb88c", "#cc79a7", "#9ad4f5", "#f07a29", "#b0b0b0", "#f0e442"),
)
SCALE = ("#fff4cf", "#fec44f", "#ec7014", "#b13a05", "#5c1f06")  # darkens steadily, so it also reads in grey

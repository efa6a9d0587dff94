"""Silos from the shear cell to reliability, after Cheung (2007)."""

KINDS: dict[str, str] = {
    "shear_test": "kinds:SHEAR_TEST",
    "silo_product": "kinds:PRODUCT",
    "hopper": "kinds:HOPPER",
    "silo_pressures": "kinds:PRESSURES",
    "silo_calibration": "kinds:CALIBRATION",
    "silo_reliability": "kinds:RELIABILITY",
    "silo_stiffener": "kinds:STIFFENER",
}

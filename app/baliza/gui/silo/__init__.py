"""The Silos tab."""

PAGES = {
    "shear_test": "pages:ShearPage",
    "silo_product": "pages:ProductPage",
    "hopper": "pages:FlowPage",
    "silo_pressures": "pages:PressuresPage",
    "silo_calibration": "pages:CalibrationPage",
    "silo_reliability": "pages:ReliabilityPage",
}

from baliza.silo import examples, handover, product, shear_cell

MADE_UP = "The product comes from made-up shear-cell readings."
CASES = {
    1: (
        "Maize, Janssen",
        "The table of variables is lost in the source and was inferred; they are taken as independent.",
    ),
    2: ("Maize, Jenike", "The computed P_f is 13% below the published one, and rings differ by up to 0.35 in β."),
    3: (
        "Maize, 50 fillings",
        "The published Gumbel means are too low. With the exact largest of 50, P_f is about 0.25.",
    ),
    4: (
        "Buckling lengths",
        "Case 3 with K_x = K_y = K_z from 1.0 to 0.1. β differs by up to 0.14, most at short lengths.",
    ),
    5: ("Soy, 50 fillings", "The published β of 4.00 is not reproduced: sheet tearing governs, and β just misses 3.3."),
}


def worked_cases():
    samples = {1: 4_000_000, 2: 4_000_000, 5: 10_000_000}
    return [
        *(
            examples.worked_case(case).replace(
                name=f"Case {case}: {name}", notes=notes, samples=samples.get(case, 10**6)
            )
            for case, (name, notes) in CASES.items()
        ),
        examples.worked_case(1).replace(name="Case 1, sized for β = 3.3", propose=True, only_thicken=True),
        examples.stiffener().replace(name="Stiffener of appendix F", notes="The published resistance is 52.199 kN."),
    ]


def chain():
    cell = examples.shear_test()
    own = handover.product_of(cell, shear_cell.compute(cell, None))
    return [
        cell.replace(name="Shear cell (made-up readings)"),
        own.replace(name="Product from the shear cell", notes=MADE_UP),
        examples.maize().replace(name="Maize, from the library"),
        handover.with_product(examples.hopper(), product.compute(own)).replace(
            name="Hopper flow", notes=MADE_UP, B=0.8
        ),
        handover.with_product(examples.pressures(), product.compute(own)).replace(
            name="Silo pressures",
            notes=MADE_UP,
            B=0.8,
            overlays=["jenike_design"],
            hopper_theories=["walters", "jenike"],
        ),
        examples.calibration(runs=20).replace(name="Janssen, 20 made-up runs"),
        examples.calibration("jenike_calibrated").replace(name="Jenike, one made-up run"),
        examples.calibration("hopper").replace(name="Hopper, one made-up run"),
    ]


PROJECTS = {"silo_cheung2007.baliza": worked_cases, "silo_chain.baliza": chain}

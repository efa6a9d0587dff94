"""Risk ranking of a gas pipeline's sections, after Brito & Almeida (2009) and Medeiros (2015)."""

KINDS = {"pipeline": "kind:PIPELINE"}

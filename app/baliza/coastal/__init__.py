"""Wave overtopping and rock armour."""

KINDS: dict[str, str] = {}

"""Studies of any limit state, and of distributions fitted to data."""

KINDS: dict[str, str] = {"reliability": "kind:RELIABILITY", "distribution_fit": "fit_kind:DISTRIBUTION_FIT"}

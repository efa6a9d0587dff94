"""The Coastal tab."""

PAGES = {"wave_record": "pages:RecordPage", "armour_life": "pages:LifePage"}

"""The Water tab."""

PAGES = {"first_order": "first_order_page:FirstOrderPage"}

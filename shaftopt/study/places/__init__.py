"""Places by distance, as `at = "50 mm"`.

`distances` reads them as positions along their lines. A `survey` of those positions gives the `orders` in which places
and stations can lie. For one order, `cutting` makes each place a station and cuts the shafts into `pieces`.
"""

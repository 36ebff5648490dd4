"""What engineers call units, and what pint calls them."""

_SPELLINGS = {
    "meter": "m meter meters metre metres mtr м",
    "millimeter": "mm millimeter millimeters millimetre millimetres мм",
    "centimeter": "cm centimeter centimeters centimetre centimetres см",
    "decimeter": "dm",
    "kilometer": "km",
    "micrometer": "μm um micron microns micrometre",
    "inch": 'in ins inch inches " zoll pouce pouces',
    "foot": "ft foot feet '",
    "yard": "yd yard yards",
    "microinch": "μin uin microinch microinches",
    "thou": "thou mil mils",
    "liter": "L litre litres liter liters",
    "cubic_centimeter": "cc",
    "kilogram": "kg kgs kilo kilogram kilograms kilogramme кг",
    "gram": "g gm gram grams",
    "metric_ton": "t tonne tonnes",
    "pound": "lb lbs lbm pound pounds",
    "ounce": "oz ounce ounces",
    "slug": "slug slugs",
    "newton": "N newton newtons Н",
    "millinewton": "mN",
    "micronewton": "μN uN",
    "centinewton": "cN",
    "decinewton": "dN",
    "decanewton": "daN",
    "kilonewton": "kN kilonewton kilonewtons кН",
    "meganewton": "MN",
    "giganewton": "GN",
    "force_kilogram": "kgf kp kilopond кгс",
    "force_gram": "gf",
    "force_metric_ton": "tf",
    "force_pound": "lbf",
    "force_ounce": "ozf",
    "kip": "kip kips klbf klb",
    "pascal": "Pa pascal pascals",
    "kilopascal": "kPa",
    "megapascal": "MPa megapascal megapascals МПа",
    "gigapascal": "GPa gigapascal gigapascals ГПа",
    "bar": "bar",
    "psi": "psi",
    "ksi": "ksi kpsi",
    "megapsi": "Msi Mpsi",
    "watt": "W watt watts Вт",
    "milliwatt": "mW",
    "kilowatt": "kW kWm bkW kilowatt kilowatts кВт",
    "megawatt": "MW Mw megawatt megawatts",
    "horsepower": "hp bhp shp whp CHp horsepower",
    "metric_horsepower": "PS CV ch pk hk лс",
    "second": "s sec secs second seconds",
    "minute": "min mins minute minutes мин",
    "hour": "h hr hrs hour hours",
    "day": "day days",
    "week": "week weeks",
    "year": "yr yrs year years",
    "radian": "rad rads radian radians",
    "milliradian": "mrad",
    "degree": "° deg degs degree degrees grad degré degrés",
    "arcminute": "arcmin '",
    "arcsecond": "arcsec",
    "turn": "rev revs revolution revolutions turn turns r U Umdr tr tour tours giri omw obr об",
    "revolutions_per_minute": "rpm rpms upm tpm cpm",
    "kilorevolutions_per_minute": "krpm",
    "revolutions_per_second": "rps cps",
    "hertz": "Hz hertz",
    "kilohertz": "kHz",
    "percent": "% percent pct",
}

SPELLINGS: list[tuple[str, str]] = [
    (spelling, name) for name, spellings in _SPELLINGS.items() for spelling in spellings.split()
]

# In a torque, a stress or a force, these masses stand for their weight.
WEIGHTS = {
    "kilogram": "force_kilogram",
    "gram": "force_gram",
    "metric_ton": "force_metric_ton",
    "pound": "force_pound",
    "ounce": "force_ounce",
}
LENGTHS = frozenset({"meter", "millimeter", "centimeter", "inch", "foot"})
FORCES = frozenset({*WEIGHTS, *WEIGHTS.values(), "kip", *(name for name in _SPELLINGS if name.endswith("newton"))})

# Whole units that do not follow from their parts, by their lower case.
IDIOMS = {
    "tr/mn": "rpm",
    "t/mn": "rpm",
    "t/min": "rpm",
    "metric hp": "PS",
    "metric horsepower": "PS",
    "hp(m)": "PS",
    "hp (metric)": "PS",
    "clb-ft": "lbf*ft",  # a dynamometer's C is for corrected
    "ksc": "kgf/cm^2",
    "horse power": "hp",
    "k-ft": "kip*ft",
    "ft-k": "kip*ft",
    "k-in": "kip*in",
    "in-k": "kip*in",
    "''": "in",
    "pcf": "lb/ft^3",
    "psf": "lbf/ft^2",
}

CURRENCY_SIGNS = {"€": "EUR", "£": "GBP", "$": "$", "¥": "¥", "₹": "INR", "US$": "USD"}
CURRENCY_CODES = "EUR USD GBP CHF JPY CNY RMB INR CAD AUD NZD SEK NOK DKK PLN CZK HUF BRL MXN ZAR KRW TRY RUB SGD HKD"

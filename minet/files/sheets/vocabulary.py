"""The words of headings. They stand in the singular, and are parted by blanks."""

from typing import NamedTuple


class Words(NamedTuple):
    """What a column for one role may be called. The manual's table is made of these."""

    names: tuple[str, ...]  # whole headings; the role's own name comes first
    firm: str = ""  # these claim the role even beside words that we don't know
    loose: str = ""  # these claim it beside plain words, and raise a question beside others
    vague: str = ""  # these only raise a question
    last: str = ""  # these claim it if nothing else does


GAINS = "profit gain revenue margin benefit"
PRICES = "cost price tariff charge fee"
MOST = "max maximum maximal limit cap upper ub ceiling throughput"
LEAST = "min minimum minimal lower lb"

# Where a heading has equally strong words of several roles, the earlier role wins.
WORDS = {
    "cost": Words(
        ("cost", "unit cost"),
        firm=f"{PRICES} fare {GAINS}",
        loose="rate freight haulage linehaul carriage expense",
        vague="toll surcharge",
        last="weight",
    ),
    "lower": Words(
        ("lower", "minimum", "lower bound"),
        loose=LEAST,
        vague="low floor required committed commitment guaranteed must",
    ),
    "capacity": Words(
        ("capacity", "upper", "upper bound"),
        firm="capacity bandwidth",
        loose=MOST,
        vague="high available allowance allocation quota slot payload constraint restriction",
    ),
    "node-cost": Words(("cost", "unit cost"), loose=PRICES, vague="rate"),
    "supply": Words(
        ("supply",),
        firm="supply",
        loose="available availability stock inventory hand production produce output generation offer",
    ),
    "demand": Words(
        ("demand",),
        firm="demand",
        loose="required require requirement order request need want sale forecast consumption consume usage",
    ),
    "node-capacity": Words(("capacity",), firm="capacity", loose=MOST),
    "from": Words(
        ("from", "source", "origin", "tail", "from node"),
        loose="from source src origin orig start tail sender consignor departure pickup",
        last="supplier plant factory shipper",
    ),
    "to": Words(
        ("to", "target", "destination", "head", "to node"),
        loose="to destination dest dst target end head sink receiver receiving recipient consignee "
        "arrival dropoff",
        last="customer store market",
    ),
    "node": Words(
        ("node", "name", "id"),
        firm="node name id vertex site location loc place facility city town depot warehouse whse dc hub "
        "station port terminal branch plant factory supplier customer store shop market",
        last="code label",
    ),
}

# Nobody would miss an optional column, so these parts of words in other languages raise a question.
_FOREIGN_MOST = "[ck]apa[cz]i|^limit|^maxi|^massim|^hochst|obergrenze|plafond"
STEMS = {
    "lower": "^minim|^mindest|untergrenze",
    "capacity": _FOREIGN_MOST,
    "node-capacity": _FOREIGN_MOST,
    "node-cost": "kosten|koszt|^(cout|c[ou]st[eio])s?$|preis$|^prix|^precio",
}

# What else a heading may say. These change nothing:
PLAIN = f"""
    {WORDS["node"].firm} a an the of in on at by for and each per total net qty quantity amount amt
    volume unit piece pc item flow load bound level lane route arc edge link leg road rail sea air line pipe
    code cd no number point zone centre center distribution
    ship shipping shipment shipped transport transportation
    delivery deliver collect pickup handling processing purchase variable standard contract agreed allowed
    planned plan expected current open unrestricted production output throughput pallet case box carton crate
    bag barrel bbl drum container teu truck truckload lorry wagon t ton tonne tonnage mt kg lbs litre liter l
    gallon m3 cbm mw mwh kwh gwh mbps gbps passenger seat vol vehicle carrier party base spot all"""
# These are plain too, except that a cost for a period is no cost of a unit:
PERIODS = "daily weekly monthly yearly annual week wk month year"
# Nor is a cost with one of these:
LUMP_SUMS = "fixed setup lump overhead"
# With these a heading is about something else:
OTHER_THINGS = """
    date dt time deadline speed exchange fx lat latitude lon lng longitude percent
    pct ratio utilization utilisation type class category status mode flag note comment description currency
    uom valid tax vat interest discount safety reorder cover reduced unmet exact"""
# These measure something else, but a capacity, a supply or a demand may be counted in them:
OTHER_MEASURES = """
    day hour hr h minute second sec km kilometre kilometer mile mi metre meter mph kph distance duration
    length height width depth clearance gradient slope temperature temp pressure age lead transit travel drive
    wait dwell delay stop hop risk score credit defect damage error loss failure fill growth service
    emission co2 noise"""
# With these even a firm word may mean something else:
DOUBTFUL = "storage holding opening shortage penalty saving used unused old previous prior last"
# In an arc table, what is counted for one of these is not the arc's:
ENDS = "origin source destination dest plant factory supplier customer warehouse depot site node"
# These make a name or a code of what would be an amount:
LABELS = "id code name ref"
# These may as well describe a place or a road:
EVERYDAY = "floor low high"
# A column with one of these says what its row is counted in:
UNITS = "currency uom"
# Units that differ in size, each with its spellings:
SIZES = "t ton tonne mt", "kg", "lbs", "l litre liter", "m3 cbm", "gallon", "pallet", "kwh", "mwh", "gwh"
# A column with one of these tells which arcs run both ways:
DIRECTIONS = "direction directed undirected bidirectional oneway twoway"
# A column with one of these, in its heading or as a cell, may mark rows that should not count:
SWITCHES = "active inactive enabled disabled blocked closed include exclude excluded"

# Replaced in this order, before anything else is looked up.
PHRASES = {
    "/": "per",
    "%": "pct",
    "per cent": "pct",
    "at most": "max",
    "up to": "max",
    "no more than": "max",
    "not to exceed": "max",
    "restricted to": "max",
    "at least": "min",
    "no less than": "min",
    "per min": "per minute",
    "a day": "per day",
    "each day": "per day",
    "cost centre": "code",
    "cost center": "code",
    "mins": "minute",
    "flow rate": "flow",
    "days of": "cover",
    "one off": "fixed",
    "one way": "oneway",
    "two way": "twoway",
    "both ways": "twoway",
    "pick up": "pickup",
    "drop off": "dropoff",
}
# MINET's own columns, without their underscores, as far as their words would claim a role.
OWN_OUTPUT = "capacityup", "demandup", "demanddown", "costlow", "costhigh"

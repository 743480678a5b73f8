"""The words by which descriptions name soils, in lower case and without accents."""

# untranslated file: these are read, and never shown.

# For each soil's stored value. The first word of an entry is the soil's own name, and the rest imply it.
ENGLISH = {
    "peat": "peat",
    "clay": "clay",
    "silt": "silt loess loam brickearth",
    "sand": "sand",
    "gravel": "gravel cobble boulder pebble shingle",
    "chalk": "chalk",
    "marl": "marl",
    "rock": "rock bedrock rockhead limestone sandstone mudstone siltstone claystone marlstone ironstone gritstone "
    "dolostone whinstone grainstone packstone wackestone shale coal seatearth conglomerate breccia greywacke arkose "
    "calcarenite calcisiltite calcilutite oolite dolomite gypsum anhydrite halite granite microgranite granodiorite "
    "diorite tonalite syenite monzonite gabbro dolerite diabase basalt andesite dacite rhyolite trachyte felsite "
    "porphyry aplite pegmatite lamprophyre tuff tuffite ignimbrite agglomerate gneiss schist slate phyllite pelite "
    "semipelite psammite quartzite marble hornfels amphibolite serpentinite migmatite argillite metasandstone "
    "metasiltstone metamudstone",
    "fill": "fill backfill landfill rockfill topsoil madeground",
}
# Spanish "creta" is chalk and Italian "creta" is clay, so neither is here.
OTHER_LANGUAGES = (
    {  # French
        "peat": "tourbe",
        "clay": "argile glaise",
        "silt": "limon",
        "sand": "sable sablon arene",
        "gravel": "gravier grave galet cailloutis",
        "chalk": "craie",
        "marl": "marne marnocalcaire",
        "rock": "roche rocher calcaire gres schiste basalte dolomie gypse micaschiste",
        "fill": "remblai terrevegetale",
    },
    {  # Spanish
        "peat": "turba",
        "clay": "arcilla",
        "silt": "limo",
        "sand": "arena jabre",
        "gravel": "grava gravilla bolo zahorra",
        "marl": "marga",
        "rock": "roca caliza arenisca granito pizarra esquisto lutita limolita argilita cuarcita basalto conglomerado "
        "dolomia gneis yeso",
        "fill": "relleno tierravegetal suelovegetal",
    },
    {  # Italian
        "peat": "torba torbe",
        "clay": "argilla argille",
        "silt": "limo limi",
        "sand": "sabbia sabbie",
        "gravel": "ghiaia ghiaie ghiaietto ciottoli",
        "marl": "marna",
        "rock": "roccia rocce calcare calcari arenaria arenarie argilliti siltite scisto scisti tufo conglomerato",
        "fill": "riporto riporti terrenovegetale",
    },
    {  # Portuguese
        "peat": "turfa",
        "clay": "argila",
        "silt": "silte",
        "sand": "areia",
        "gravel": "cascalho pedregulho seixo",
        "marl": "marga",
        "rock": "rocha calcario arenito argilito siltito xisto gnaisse grauvaque",
        "fill": "aterro entulho terravegetal solovegetal",
    },
    {  # German
        "peat": "torf",
        "clay": "ton klei",
        "silt": "schluff lehm",
        "sand": "sand",
        "gravel": "kies schotter steine geroll",
        "chalk": "kreide",
        "marl": "mergel",
        "rock": "fels festgestein kalkstein sandstein tonstein schluffstein mergelstein schiefer granit dolomit",
        "fill": "auffullung anschuttung aufschuttung mutterboden oberboden",
    },
)
GERMAN_PREFIXES = (
    "fein mittel grob kies sand schluff ton kalk mergel loss loess aue auen hang becken bander see fluss tal geschiebe "
    "verwitterungs terrassen schmelzwasser bunt muschel schreib niedermoor hochmoor"
)
"""A German compound is the soil of its last part: Feinsand, Kiessand, Lösslehm."""

UNSURE_TERMS = {
    "fill": "concrete tarmac tarmacadam macadam bitmac asphalt hardcore rubble brick brickwork masonry paving ballast "
    "subbase ash slag clinker waste refuse spoil turf beton enrobe hormigon asfalto calcestruzzo betao bauschutt",
    "clay": "ton",
    "silt": "loss",
}
"""They count only where no other term does: "brick red CLAY" and "argile de ton gris" are clay."""

_SANDY = r"\b(sandy|sableu(x|ses?)|sablonneu(x|ses?)|sablo)\b"
INTERMEDIATE = {
    "sand": r"\b(clayey|silty|loamy|(argil|limon|silt|vas)eu(x|ses?)|argilo|limono|silto)\b",
    "clay": _SANDY,
    "silt": _SANDY,
}
"""The patterns of the adjectives that put each soil between clay and sand."""
SLIGHTLY = r"\b(slightly|non|not|peu|legerement|faiblement)[\s-]+\w+(-\w+)?"
"""It takes the adjective with it."""

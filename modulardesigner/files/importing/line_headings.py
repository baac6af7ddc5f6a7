"""The headings that only bills and price lists have. In a matrix, "Station" or "Module" is just a name."""

import re
from functools import lru_cache

from modulardesigner.files.importing.headings import line_field
from modulardesigner.files.importing.vocabulary import words_of

_QTY = r"(?:qty|quantity|quantities|qte|quantite|menge|anzahl|count|units|pieces|pcs)"
_NUMBER = r"(?:no|nr|n|num|number|numero|nummer|code|id|ref|reference|pn|p per n|sku)"
_SUPPLIER = r"(?:supplier|vendor|distributor|seller|fournisseur|lieferant(?:en)?|kreditor|proveedor|fornitore)"
_MAKER = (
    r"(?:manufacturer|manuf|mfr|mfg|mfgr|fabricant|hersteller|customer|kunden?|digi ?key|mouser|farnell|lcsc|jlc\w*)"
)
_VALID = r"(?:valid|validity|validite|valide|effective|effectivity|eff|effect|gultig|gueltig|gultigkeit|active|valido)"
_DATE = r"(?:date|fecha|data)(?: de| di)?"
_BILL = r"(?:bo ?m|bill|recipe|stuckliste|stueckliste|nomenclature)"
# Each pattern is matched with all the words of a heading, and the first that fits decides.
_PATTERNS = {
    "rejected": rf"(?:total )?(?:{_QTY} )?(?:rejected|rejects|defective|rejetee?s?|refusee?s?|reklamiert)(?: {_QTY})?",
    "received": rf"(?:total )?(?:{_QTY} )?(?:received|delivered|inspected|recue?s?|livree?s?|geliefert)(?: {_QTY})?"
    r"|liefermenge",
    "total_count": r"(?:total|tot|extended|ext|cumulative|cumulated|cum|accumulated|exploded|gesamt|overall|rolled up"
    rf"|roll ?up|flat) (?:\w+ )?{_QTY}(?: \w+)?|{_QTY} (?:total|totale|gesamt|extended|ext|cumulee|cumulative)"
    rf"|{_QTY} (?:per|in) (?:top|end|final|finished)(?: \w+)*",
    "batch": rf"(?:batch|base|output|recipe|produced|yield|header) (?:size|{_QTY})(?: \w+)?|batch|basismenge|bmeng"
    rf"|{_QTY} (?:de base|produced|to produce|produite)|(?:per|for) batch(?: of)?|per series",
    # Amounts that are neither a count nor a volume.
    "stock": rf"(?=.*\b{_QTY}\b).*\b(?:vpe|pack|packs|package|packaging|box|stock|hand|order|ordered|min|max|minimum"
    r"|moq|spare|spares|scrap|available|buy|purchase|bin|lot|reel|verpackung)\b.*|moq|vpe|usage probability",
    "cost": r"(?:moving )?(?:average|avg) (?:unit )?(?:cost|price)",
    "price_unit": r"per|peinh|pricing unit",
    "valid_from": rf"(?:{_DATE} )?(?:{_VALID} )?(?:from|start|starting|begin|ab|von|du|debut|inicio|desde|inizio)"
    rf"(?: de)?(?: date| dt| {_VALID})?|(?:date )?{_VALID}(?: in)?(?: date| on)?|(?:phase|date) in(?: date)?|in date"
    r"|date d effet|datuv|startdatum",
    "valid_to": rf"(?:{_DATE} )?(?:{_VALID} )?(?:to|until|till|thru|through|end|ending|stop|bis|au|fin|fine|hasta|out)"
    rf"(?: de)?(?: date| dt| {_VALID})?|(?:date )?(?:expiry|expiration|expires?|expired|obs|obsolete|obsolescence"
    r"|discontinued?|disabled?|removed|ineffective|inactive|phase out)(?: date| on)?|datub|end ?datum",
    "phantom": r".*\b(?:phantom|fantome|dummy\w*|pseudo\w*|blow ?through)\b.*|special procurement.*|sobsl",
    "not_fitted": r"dn[pfi]|do not \w+|not (?:fitted|populated|mounted|used|placed)|no ?(?:pop|fit|load|stuff)"
    r"|excluded?(?: from bo ?m)?|suppressed|deleted|nicht best\w+|non montee?",
    "fitted": r"(?:is )?(?:fit|fitted|populated?|mounted|placed|installed|included?|in bo ?m|bestu\w+|montee?)",
    "version": rf"(?:{_BILL}|parent) (?:version|revision|rev|alternative|alt)|(?:production )?{_BILL} {_NUMBER}"
    rf"|alt(?:ernative|ernate)? {_BILL}|stlal",
    "level": r"(?:\w+ )?(?:level|lvl|niveau|stufe|ebene|nivel|livello|depth|indent|indenture)(?: \d+| no)?|\w+stufe"
    r"|l\d",
    "position": r"(?:bo ?m )?(?:line|row|pos|position|posnr|seq|sequence|find|balloon|rep|repere|index|idx|lfd|s|sl|sr)"
    rf"(?: item)?(?: {_NUMBER})?",
    "designator": r"(?:ref|reference|part)? ?(?:des|designators?)|refdes|references|refs",
    "foreign_number": rf"(?:{_SUPPLIER}|{_MAKER}|their)(?: s)?(?: \d)? (?:(?:part|item|article|product|artikel|teile)"
    rf"(?: {_NUMBER})?|pn|p per n|sku|ref|reference)(?: \d)?|[ms]pn|lcsc|{_NUMBER} (?:fournisseur|fabricant)"
    rf"|(?:order|catalog|catalogue|cat|katalog) {_NUMBER}|bestell ?(?:nr|nummer)",
    "supplier": rf"(?:preferred |default |main |primary )?(?:{_SUPPLIER}s?|business entity|source of supply)"
    rf"(?: {_NUMBER}| name)?|(?:nom|code) (?:du )?fournisseur|partner id|lifnr",
    "grade": r"(?:quality )?grade|qualitatsstufe|gute",
    "fixed_cost": r"(?:fixed|tooling|qualification|setup|set up|one off) (?:costs?|charge|fee)(?: \w+)?|tooling|nre"
    r"|fixkosten|(?:couts?|frais) fixes?",
    "effort": r"(?:assembly |fitting |relative )?(?:effort|aufwand|montageaufwand)(?: factor)?",
    "station": rf"(?:assembly |work |build )?(?:station|workstation|zone|poste|arbeitsplatz)s?(?: {_NUMBER}| name)?"
    r"|station (?:or|per) zone",
    "assembly": r"(?:sub ?(?:assembly|assy|assemblies)|module|modul|sous ensemble|unterbaugruppe)"
    rf"(?: {_NUMBER}| name)?",
    "value": r"value|val|valeur|wert|valor|(?:sw )?configuration name",
    "size": r"footprint|package|size|dimensions?|length|longueur|lange|laenge|abmessung(?:en)?|thread|colou?r|couleur"
    r"|farbe|finish|rating|tolerance|voltage|spec|specifications?|werkstoff|matiere|(?:length|size) (?:mm|in|m)"
    r"|norme?|device|gehause|gehaeuse|boitier",
    "unit": r"(?:(?:component|base|stock|product) )?(?:uo ?m|u per m|um|unit|unite|einheit|me|meins|mengeneinheit)"
    r"(?: of| de)?(?: measure| mesure)?(?: code| id)?",
}
_COMPILED = {kind: re.compile(pattern) for kind, pattern in _PATTERNS.items()}


@lru_cache(maxsize=4096)
def line_kind(heading: str) -> str:
    """A role, or one of: `stock`, `position`, `designator`, `foreign_number`, `size`. Else empty."""
    words = " ".join(words_of(line_field(heading) or heading))
    return next((kind for kind, pattern in _COMPILED.items() if pattern.fullmatch(words)), "")

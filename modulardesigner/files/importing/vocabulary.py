"""The words of usual headings in English, French and German, and a few others, without accents or capitals."""

import re
import unicodedata
from functools import lru_cache

# For each sense: its English words, then those of languages that write a decimal comma.
_WORDS = {
    "cost": (
        "cost costs price prices pricing valuation",
        "cout couts prix tarif tarifs kosten preis preise ek pu stprs precio coste costo prezzo prijs",
    ),
    "failure": (
        "failure failures fail defect defects defective fault faults reject ppm dppm dpmo error errors lambda λ",
        "defaillance defaillances defaut defauts panne pannes ausfall ausfalle fehler",
    ),
    "quality": ("quality", "qualite qualitat"),
    "limit": (
        "max maximum maximal limit limits target targets ceiling cap budget allowed allowable constraint constraints",
        "maxi maximale maximaler maximales limite limites cible objectif plafond contrainte contraintes admissible "
        "ziel grenze grenzen grenzwert grenzwerte obergrenze hochst zulassig zulassige",
    ),
    "amount": (
        "quantity quantities qty qnty quan count units pcs",
        "qte quantite quantites nombre nb menge mengen anzahl stuckzahl stuckzahlen stk anz cantidad cant "
        "quantita qta aantal",
    ),
    "volume": (
        "volume volumes vol demand forecast sales sold annual yearly year yr production planned eau shipments",
        "demande vente ventes annuel annuelle annuelles an prevision previsions jahr jahres absatz bedarf nachfrage "
        "volumen prognose produktion planmenge verkaufsmenge verkaufe",
    ),
    "per": ("per", "par pro je"),
    "usage": ("usage required req reqd needed", "coefficient coef verwendung einsatz"),
    "product": (
        "product products model models variant variants assembly assy configuration",
        "produit produits modele modeles variante variantes produkt produkte modell modelle varianten erzeugnis "
        "baugruppe producto prodotto",
    ),
    "parent": ("parent finished fg end top header", "fini finis pere compose fertig kopf eltern vater ober padre"),
    "component": (
        "component components comp part parts function functions child option options feature features ingredient mtl",
        "composant composants piece pieces fonction fonctions fils komponente komponenten bauteil bauteile teil teile "
        "funktion funktionen bestandteil bestandteile enfant idnrk componente pieza onderdeel",
    ),
    "item": ("item items article articles material materials sku good goods", "artikel sach matnr articulo articolo"),
    "code": ("no n number num id code ref reference pn p", "numero nr nummer codigo codice referencia"),
    "name": ("name names", "nom"),
    "description": (
        "description descriptions desc details detail text label",
        "designation libelle intitule bezeichnung beschreibung benennung kurztext objektkurztext descripcion "
        "descrizione",
    ),
    "level": ("level lvl lv", "niveau stufe ebene"),
    "currency": ("currency curr crcy", "devise monnaie wahrung"),
    "unit": ("unit uom each ea", "unite unitaire einheit stuck einzel me"),
    "total": (
        "total totals subtotal subtotals sum grand overall extended ext average mean",
        "totaux totale somme moyenne montant summe gesamt zwischensumme ergebnis insgesamt mittelwert",
    ),
    "new": ("new updated revised", "nouveau nouvelle neu neue neuer"),
    "old": ("old previous former last current list", "ancien ancienne actuel alt alte alter aktuell aktueller"),
    "supplier": ("supplier vendor manufacturer mfr", "fournisseur fabricant lieferant hersteller"),
    # Columns that may hold yes or no, and are still not ticks.
    "flag": (
        "status active rohs reach critical obsolete approved checked stock comment comments note notes remark remarks "
        "phantom preferred discontinued flag ok is",
        "statut actif critique commentaire commentaires remarque remarques aktiv kritisch bestand lager bemerkung "
        "bemerkungen kommentar freigegeben",
    ),
    "other": (
        "weight mass lead time days weeks date valid from category group type family revision rev version plant line "
        "position pos seq margin selling retail order min minimum moq country owner location change difference raw "
        "actual achieved scrap kg g mm receipt lst",
        "poids masse delai jours categorie groupe famille ligne marge gewicht lieferzeit tage datum kategorie gruppe "
        "werk verkauf",
    ),
    "filler": (
        "in of the a to at rate rates ratio standard std purchase net value sub bom expected estimated probability "
        "k thousand thousands cents cent ct percent pct million usd eur gbp chf cad euro euros dollar dollars "
        "tmpl template internal default external object display our",
        "de du des d la le l en taux achat revient ht milliers centimes general sous der die quote "
        "wahrscheinlichkeit einkauf herstell netto prozent tausend tsd wert",
    ),
}
SENSES = {word: sense for sense, languages in _WORDS.items() for words in languages for word in words.split()}
CONTINENTAL = {word for _, words in _WORDS.values() for word in words.split()}
# German joins its words: Stückkosten, Ausfallrate, Teilenummer.
_STEM = "|".join(sorted((word for word in SENSES if len(word) > 3 or word in ("nr", "max", "end")), key=len)[::-1])
_COMPOUND = re.compile(rf"({_STEM})[sn]?({_STEM})(?:[sn]?({_STEM}))?")


@lru_cache(maxsize=4096)
def words_of(text: str) -> tuple[str, ...]:
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])|(?<=[A-Z]{2})(?=[A-Z][a-z]{2})", " ", text[:120].replace("BoM", "BOM"))
    spaced = spaced.replace("/", " per ").replace("#", " no ")
    plain = "".join(letter for letter in unicodedata.normalize("NFKD", spaced) if not unicodedata.combining(letter))
    words: list[str] = []
    for word in re.findall(r"[^\W_]+", plain.casefold()):
        spellings = (word, re.sub("(?<=[aou])e", "", word))
        if known := [spelling for spelling in spellings if spelling in SENSES]:
            words.append(known[0])
        elif len(word) > 5 and (compound := _COMPOUND.fullmatch(word) or _COMPOUND.fullmatch(spellings[1])):
            words += filter(None, compound.groups())
        else:
            words.append(word)
    return tuple(words)

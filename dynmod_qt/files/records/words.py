"""Everyday headers and values, in both languages. Each text lists them between commas."""

HEADERS = {
    "animal": "id, animal id, identifier, identifiant, tag, ear tag, tag no, tag number, tag id, animal "
    "no, animal number, boucle, numéro, numéro animal, n° boucle, numéro de boucle, matricule",
    "sex": "gender, genre",
    "birth": "birth date, born, dob, date born, né le, née le, naissance, date de naissance",
    "entry": "entry date, arrival, first visit, "
    "entrée, date d'entrée, arrivée, date d'arrivée, début de suivi",
    "entry_reason": "entry type, entry cause, cause d'entrée, type d'entrée, raison d'entrée",
    "exit": "exit date, date left, parti le, sortie, date de sortie",
    "died_on": "date of death, death date, dod, date died, crevé le, mort le, morte le, date de décès, "
    "date de mort, décédé le",
    "sold_on": "date of sale, sale date, date sold, vendu le, vendue le, date de vente",
    "slaughtered_on": "date of slaughter, date slaughtered, date culled, cull date, abattu le, date "
    "d'abattage, date de réforme",
    "age_at_entry": "entry age, age at start, age at enrolment, age at enrollment, age at recruitment, "
    "age at first visit, age at purchase, âge à l'achat, âge au début, age",
    "age_at_exit": "exit age, age at death, âge au décès, âge à la mort",
    "herd": "flock, farm, household, herd id, farm id, troupeau, élevage, ménage",
    "exit_reason": "exit type, exit cause, cause de sortie, type de sortie, raison de sortie",
    "dam": "dam id, dam tag, dam no, n° mère, numéro mère, ewe, doe, cow, brebis, chèvre, vache, mother, "
    "mother id, female, femelle, animal, id",
    "date": "parturition date, event date, calving date, lambing date, kidding date, date de vêlage, date "
    "d'agnelage, date de mise bas",
    "outcome": "kind, type, issue",
    "born_alive": "alive, live born, live births, vivants",
    "stillborn": "born dead, stillbirths, nés morts",
    "n": "start, at start, début, effectif, effectif initial, effectif de départ, "
    "effectif début, effectif au début",
    "births": "number of births, no of births, naissances, nombre de naissances",
    "purchases": "intakes, imports, achats, importations",
    "deaths": "dead, number of deaths, no of deaths, number died, décès, nombre de morts, nombre de décès",
    "offtakes": "sales, number sold, number of sales, ventes, nombre de ventes, exploités, exploitation",
    "slaughters": "slaughter, abattages, abattage",
    "gifts": "dons, don",
    "at_end": "end, fin, effectif final, effectif fin, effectif à la fin",
    "parturitions": "mises bas",
    "years_at_risk": "animal years, temps à risque",
    "animal_months": "animaux mois",
}
VALUES = {
    "sex": {
        "F": "females, femelles, doe, ewe, cow, heifer, sow, gilt, hen, chèvre, chevrette, brebis, agnelle, "
        "vache, génisse, truie, poule, chamelle",
        "M": "males, castrate, buck, ram, bull, steer, ox, wether, boar, cock, rooster, "
        "castré, bouc, bélier, taureau, taurillon, bœuf, verrat, coq",
        "": "unknown, unsexed, u, unk, inconnu, indéterminé, non sexé",
    },
    "entry_reason": {"birth": "born, né, née", "purchase": "bought, intake, acheté", "start": "début"},
    "exit_reason": {
        "death": "dead, died, crevé, crevée, deceased, décès, décédé, décédée, morte, mort naturelle",
        "offtake": "sale, sold, donné, donnée, consommé, consommée, slaughter, slaughtered, gift, culled, "
        "cull, vente, vendu, vendue, abattage, abattu, abattue, don, réforme, réformée",
        "end": "alive, living, survived, active, present, in herd, censored, "
        "présente, actif, en vie, survivant, survivante, vivant, vivante, fin, fin de suivi, fin du suivi",
        "lost": "stolen, missing, volé, volée, perdu, perdue, disparu, disparue",
    },
    "outcome": {"parturition": "birth, calving, lambing, kidding, vêlage, agnelage"},
}


FALLBACK_HEADERS = {"exit_reason": "status, fate, outcome, statut, devenir, sort"}
"""Only where no other header names the column."""

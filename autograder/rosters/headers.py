"""What a column is called, in the languages that are read. Each is a pattern for a folded header.

These are the ordinary words. Moodle's worksheet needs none, as its columns are known by place.
"""

# It may just count the rows.
BARE_NUMBER = r"number|no\.?|nr\.?|n[°o]\.?|num\.?|numéro|número|nummer|#"
ID = (
    r"((student|sis user|sis login|user|login|lms|org ?defined)[ -]?)?(id|number|no\.?|nummer)"
    r"|id[ -](number|nummer)|sid|user ?name|login|netid|identifier"
    r"|matrikel(nummer|nr\.?)|matricule|matr[ií]cula|studenten(nummer|-id)|teilnehmer-id"
    r"|(id|número|numéro|code|código) (de |do |d')?(l')?(id|estudiante|alumno|aluno|estudante"
    r"|étudiant|identification|identificação)"
    r"|benutzername|anmeldename|gebruikersnaam|nom d'utilisateur|nombre de usuario"
    r"|nome (de |do )?(usuário|utilizador|utente)"
    r"|e-?mail([ -]?(address|adresse|adres))?|(adresse (de )?)?courriel|adresse e-?mail"
    r"|(dirección de )?correo( electrónico)?|(endereço de|indirizzo) e-?mail"
    r"|git(hub|lab)?([ -]?(user ?name|user|login|handle))?"
    rf"|{BARE_NUMBER}"
)
FULL_NAME = (
    r"(student|full) ?name|student|vollständiger name|nom complet|nombre completo|nome completo"
    r"|volledige naam"
)
FIRST_NAME = r"(first|given) ?names?|forenames?|vorname|prénom|voornaam|primeiro nome|nome próprio"
LAST_NAME = (
    r"(last|family) ?name|surname|nachname|nom de famille|apellidos?|apellido\(s\)|achternaam"
    r"|sobrenome|apelido|último nome|cognome"
)
# The whole name, or whichever half has no column of its own.
NAME = r"name|nom|nombre|naam|nome"
GROUP = r"(group|team)( ?name)?|gruppe|groupe|équipe|grupo|equipo|groep|gruppo"
NO_GROUP = (  # in that column's cells
    r"\W*|#?n/?a|none|null|nan|0|tb[ad]|no (group|team)|unassigned|individual|solo|not .*|keine.*"
    r"|aucun.*|ninguno|sin grupo|geen.*|nenhum.*|sem grupo"
)
SUBMITTED = r"last modified \(submission\)|submitted( at)?|submission time"
DUE = r"due( date)?"
EXTENSION = r"extension( due date| date| until)?|extended (due date|until|to)"
SUBMISSION_ID = r"submission id"  # Gradescope's
NOT_POINTS = r"percent|pourcent|porcent|pro[cz]ent|letter|letra|lettre|buchstabe|text|/"

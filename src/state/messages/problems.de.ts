import type { ProblemKey } from '../../model/problems.js';

export const problemsDe: Record<ProblemKey, string> = {
  'problem.required': 'Dieses Feld muss ausgefüllt werden.',
  'problem.length': 'Geben Sie {min} bis {max} Zeichen ein.',
  'problem.tooShort': 'Geben Sie mindestens {min} Zeichen ein.',
  'problem.tooLong': 'Geben Sie höchstens {max} Zeichen ein.',
  'problem.min': 'Muss mindestens {min} sein.',
  'problem.max': 'Darf höchstens {max} sein.',
  'problem.email': 'Geben Sie eine E-Mail-Adresse ein, etwa name@example.com.',
  'problem.url': 'Geben Sie eine Webadresse ein, die mit http:// oder https:// beginnt.',
  'problem.ipAddress': 'Geben Sie eine IPv4- oder IPv6-Adresse ein.',
  'problem.pattern': 'Das hat nicht die erwartete Form.',
  'problem.unique': 'Ein anderer Datensatz hat diesen Wert bereits.',
  'problem.reference': 'Dieser Datensatz existiert nicht oder ist nicht verfügbar.',
  'problem.notAllowed': 'Diese Auswahl passt nicht zu den anderen Angaben. Wählen Sie eine andere.',
  'problem.noChoice': 'Füllen Sie zuerst die Felder aus, von denen diese Auswahl abhängt.',
  'problem.ownAncestor':
    'Ein Datensatz kann weder sich selbst noch einem seiner Nachfahren untergeordnet werden.',
  'problem.noExchange':
    'Datensätze können diesen Wert nicht in einem Schritt tauschen. Ändern Sie sie nacheinander.',
  'problem.text': 'Geben Sie Text ohne Nullzeichen ein.',
  'problem.integer': 'Geben Sie eine ganze Zahl ein.',
  'problem.integerRange': 'Geben Sie eine ganze Zahl von -2.147.483.648 bis 2.147.483.647 ein.',
  'problem.bigintRange':
    'Geben Sie eine ganze Zahl von -9.223.372.036.854.775.808 bis 9.223.372.036.854.775.807 ein.',
  'problem.number': 'Geben Sie eine Zahl ein.',
  'problem.digits': 'Diese Zahl lässt sich nicht genau speichern. Runden Sie sie auf 15 Stellen.',
  'problem.quoteNumber':
    'Eine Zahl hat hier zu viele Stellen, um genau gespeichert zu werden. Setzen Sie sie in Anführungszeichen.',
  'problem.boolean': 'Wählen Sie Ja oder Nein.',
  'problem.date': 'Geben Sie ein gültiges Datum ein.',
  'problem.time': 'Geben Sie eine gültige Uhrzeit ein.',
  'problem.datetime': 'Geben Sie ein gültiges Datum mit Uhrzeit ein.',
  'problem.skippedTime':
    'Diese Uhrzeit gibt es in Ihrer Zeitzone nicht, weil dann die Uhren vorgestellt werden.',
  'problem.milliseconds': 'Sekunden können hier höchstens 3 Nachkommastellen haben.',
  'problem.microseconds': 'Sekunden können hier höchstens 6 Nachkommastellen haben.',
  'problem.unpicked': 'Wählen Sie einen Datensatz aus der Liste oder entfernen Sie „{text}“.',
  'problem.nestedRemoval':
    'Aus dieser Liste lässt sich hier nichts entfernen. Tun Sie das in ihrem eigenen Datensatz.',
  'problem.uuid': 'Geben Sie eine UUID ein.',
  'problem.enum': 'Wählen Sie eine der Möglichkeiten.',
  'problem.json': 'Geben Sie gültiges JSON ein.',
  'problem.file': 'Laden Sie eine Datei hoch.',
  'problem.textList': 'Geben Sie eine Liste von Namen an.',
  'problem.list': 'Geben Sie eine Liste von Texten an.',
  'problem.places': 'Geben Sie höchstens {max} Nachkommastellen ein.',
  'problem.uniqueTogether': 'Ein anderer Datensatz hat bereits dieselben Werte für {fields}.',
  'problem.constraint': 'Das verstößt gegen die Regel „{name}“ der Datenbank.',
  'problem.columnType': 'Die Datenbank kann das nicht als {type} speichern.',
  'problem.noPartition': 'Die Tabelle hat keine Partition für diesen Wert.',
  'problem.setByDatabase': 'Das füllt die Datenbank aus.',
  'problem.readOnly': 'Datensätze von „{entity}“ können nur gelesen werden.',
  'problem.columnRequired':
    'Die Datenbank braucht einen Wert in der Spalte „{name}“, die dieses Formular nicht hat.',
  'problem.notStored': 'Die Datenbank hat diese Änderung nicht ausgeführt.',
  'problem.sharedKey':
    'Mehrere Datensätze haben diesen Schlüssel, deshalb kann keiner von ihnen geändert werden.',
  'problem.wrongPassword': 'Das ist nicht Ihr aktuelles Passwort.',
  'problem.inUse':
    'Dieser Datensatz wird noch {count}-mal in „{entity}“ verwendet. Ändern oder löschen Sie zuerst diese Einträge.',
  'problem.inUseByOthers':
    'Dieser Datensatz wird noch von Datensätzen verwendet, die Sie nicht ändern können.',
  'problem.mayNotCreate': 'Sie dürfen in „{entity}“ keinen Datensatz anlegen.',
  'problem.mayNotUpdate': 'Sie dürfen diesen Datensatz in „{entity}“ nicht ändern.',
  'problem.mayNotDelete': 'Sie dürfen diesen Datensatz in „{entity}“ nicht löschen.',
  'problem.mayNotRun': 'Sie dürfen „{action}“ für diesen Datensatz nicht ausführen.',
  'problem.notNow': '„{action}“ ist für diesen Datensatz jetzt nicht möglich.',
  'problem.mayNotSet': 'Sie dürfen „{field}“ nicht auf diesen Wert setzen.',
  'problem.mayNotSave': 'Sie dürfen einen Datensatz in „{entity}“ nicht mit diesen Werten speichern.',
  'problem.ownPassword': 'Um Ihr eigenes Passwort zu ändern, geben Sie das aktuelle an.',
  'problem.formerUser': 'Dies gehörte einer früheren Person und kann nicht erneut vergeben werden.',
  'problem.lastGranter':
    'Niemand sonst kann die Gruppe „{group}“ vergeben. Berechtigen Sie zuerst eine andere Person dazu.',
};

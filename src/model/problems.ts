import type { Problem } from '../query/EntityError.js';

/** English text for what validation and the server find. `{name}` is replaced by a parameter. */
export const problemMessages = {
  'problem.required': 'This field is required.',
  'problem.length': 'Enter {min} to {max} characters.',
  'problem.tooShort': 'Enter at least {min} characters.',
  'problem.tooLong': 'Enter at most {max} characters.',
  'problem.min': 'Must be {min} or more.',
  'problem.max': 'Must be {max} or less.',
  'problem.email': 'Enter an email address, such as name@example.com.',
  'problem.url': 'Enter a web address that starts with http:// or https://.',
  'problem.ipAddress': 'Enter an IPv4 or IPv6 address.',
  'problem.pattern': 'This is not in the expected form.',
  'problem.unique': 'Another record already has this value.',
  'problem.reference': 'This record does not exist or is not available.',
  'problem.notAllowed': 'This choice does not go with the other values. Choose another.',
  'problem.noChoice': 'First fill in the fields that this choice depends on.',
  'problem.ownAncestor': 'A record cannot be placed under itself or under a record below it.',
  'problem.noExchange': 'Records cannot exchange this value in one save. Change them one after the other.',
  'problem.text': 'Enter text without null characters.',
  'problem.integer': 'Enter a whole number.',
  'problem.integerRange': 'Enter a whole number from -2,147,483,648 to 2,147,483,647.',
  'problem.bigintRange': 'Enter a whole number from -9,223,372,036,854,775,808 to 9,223,372,036,854,775,807.',
  'problem.number': 'Enter a number.',
  'problem.digits': 'This number cannot be stored exactly. Round it to 15 digits.',
  'problem.quoteNumber': 'A number here has too many digits to be stored exactly. Put it in quotes.',
  'problem.boolean': 'Choose yes or no.',
  'problem.date': 'Enter a valid date.',
  'problem.time': 'Enter a valid time.',
  'problem.datetime': 'Enter a valid date and time.',
  'problem.skippedTime': 'This time does not exist in your time zone, because the clocks go forward then.',
  'problem.milliseconds': 'Seconds can have at most 3 decimal places here.',
  'problem.microseconds': 'Seconds can have at most 6 decimal places here.',
  'problem.unpicked': 'Choose a record from the list, or remove “{text}”.',
  'problem.nestedRemoval': 'Rows cannot be removed from this list here. Do that on its own record.',
  'problem.uuid': 'Enter a UUID.',
  'problem.enum': 'Choose one of the options.',
  'problem.json': 'Enter valid JSON.',
  'problem.file': 'Upload a file.',
  'problem.textList': 'Give a list of names.',
  'problem.list': 'Give a list of texts.',
  'problem.places': 'Enter at most {max} decimal places.',
  'problem.uniqueTogether': 'Another record already has the same {fields}.',
  'problem.constraint': 'This breaks the rule "{name}" of the database.',
  'problem.columnType': 'The database cannot store this as {type}.',
  'problem.noPartition': 'The table has no partition for this value.',
  'problem.setByDatabase': 'The database fills this in.',
  'problem.readOnly': 'Records of "{entity}" can only be read.',
  'problem.columnRequired':
    'The database needs a value in the column "{name}", which this form does not have.',
  'problem.notStored': 'The database did not carry out this change.',
  'problem.sharedKey': 'Several records have this key, so none of them can be changed.',
  'problem.wrongPassword': 'This is not your current password.',
  'problem.inUse': 'This record is still used by {count} of "{entity}". Change or delete those first.',
  'problem.inUseByOthers': 'This record is still used by records that you cannot change.',
  'problem.mayNotCreate': 'You may not create a record of "{entity}".',
  'problem.mayNotUpdate': 'You may not change this record of "{entity}".',
  'problem.mayNotDelete': 'You may not delete this record of "{entity}".',
  'problem.mayNotRun': 'You may not run "{action}" on this record.',
  'problem.notNow': '"{action}" is not possible for this record now.',
  'problem.mayNotSet': 'You may not give "{field}" this value.',
  'problem.mayNotSave': 'You may not save a record of "{entity}" with these values.',
  'problem.ownPassword': 'To change your own password, give your current one.',
  'problem.formerUser': 'This belonged to a former user, and cannot be given again.',
  'problem.lastGranter': 'Nobody else can give the group "{group}". First let another user do so.',
};

export type ProblemKey = keyof typeof problemMessages;

export function fillTemplate(
  template: string,
  params: Readonly<Record<string, string | number>> = {},
): string {
  return template.replace(/\{(\w+)\}/g, (whole, name: string) => String(params[name] ?? whole));
}

export function problem(key: ProblemKey, params?: Record<string, string | number>): Problem {
  return { key, ...(params && { params }), message: fillTemplate(problemMessages[key], params) };
}

import { wordsOf } from './labels.js';
import type { EntityPlan } from './plan.js';

const SECRET =
  /(^| )(\w*(password|passwd|passphrase)|pass|pwd|passcode|secret|salt|token|jwt|otp|credentials?|apikey|cvv|cvc|(api|private|secret|access|encryption|signing|session|master|auth|totp|otp|recovery) key|(backup|recovery) codes?|(otp|reset|verification|confirmation|activation|auth|access) code|session data|(otp|totp|mfa) seed)$/;
/** What may follow the secret's own name, as in `password_digest`. */
const FORM = /( (hash|hashed|digest|encrypted|crypt|ciphertext|enc|iv|base|value|\d+))+$/;
const ENCRYPTED = /^(encrypted|hashed|crypted) | (digest|encrypted|ciphertext)$|(key|pin) hash$/;
const NO_SECRET = /^(boarding|season|day|gate|guest) pass$|^(file|content|variation|image|commit) digest$/;
const SECRET_TYPES = ['string', 'text', 'json', 'uuid', 'list', 'bytes'];

/** The end of a name says what a field holds: `resetToken` is a secret, and `tokenType` is not. */
export function looksSecret(name: string, entity: string): boolean {
  const words = wordsOf(name).join(' ');
  // The `key` of an `ApiKey` is the thing itself.
  if (/(^| )key$|^(value|hash)$/.test(words) && SECRET.test(wordsOf(entity.replace(/Entity$/, '')).join(' ')))
    return true;
  return !NO_SECRET.test(words) && (SECRET.test(words.replace(FORM, '')) || ENCRYPTED.test(words));
}

/** A note calls things what the database or the schema calls them. */
const sourceNameOf = ({ name, options }: EntityPlan) => options.table ?? name;

/** A row cannot be created without a required field, so the screens must not offer to. */
export function withoutCreate(
  entity: EntityPlan,
  field: string,
  notes: string[],
  fault = 'is left out',
): void {
  if (!entity.actions.includes('create')) return;
  entity.actions = entity.actions.filter((action) => action !== 'create');
  notes.push(`${sourceNameOf(entity)} cannot be created here: it requires ${field}, which ${fault}.`);
}

export function leaveOutSecrets(entity: EntityPlan, notes: string[]): void {
  entity.members = entity.members.filter((member) => {
    const canHoldOne = member.kind === 'attribute' && SECRET_TYPES.includes(member.type);
    if (!canHoldOne || !looksSecret(member.name, entity.name)) return true;
    const name = member.column ?? member.name;
    notes.push(`${sourceNameOf(entity)}.${name} is left out: its name says that it is a secret.`);
    if (member.isRequired) withoutCreate(entity, name, notes);
    return false;
  });
}

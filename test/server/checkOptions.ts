import type { Registry } from '../../src/model/Registry.js';
import { quote } from '../../src/query/EntityError.js';
import { groupsNamedBy } from '../../src/security/aclsOf.js';
import { checkRule } from '../../src/security/checkAcls.js';
import { checkMigrations } from './checkMigrations.js';
import type { AnyServerOptions } from './options.js';

const OPTIONS = Object.keys({
  models: 0,
  database: 0,
  databases: 0,
  poolSize: 0,
  migrations: 0,
  hooks: 0,
  groups: 0,
  filters: 0,
  selfEditable: 0,
  permissionsGroup: 0,
  schema: 0,
  routes: 0,
  limits: 0,
  signIn: 0,
  audit: 0,
  staticDir: 0,
  frameAncestors: 0,
  onError: 0,
} satisfies Record<keyof AnyServerOptions, 0>);

function refuseUnknown(what: string, given: object, known: readonly string[]): void {
  const unknown = Object.keys(given).find((key) => !known.includes(key));
  if (unknown) throw new TypeError(`"${unknown}" is not one of ${what}: ${known.join(', ')}.`);
}

/** Lays an option's numbers over their defaults. */
export function withDefaults<T extends Record<keyof T, number>>(
  option: string,
  defaults: T,
  given: Partial<T> = {},
): T {
  refuseUnknown(`the keys of \`${option}\``, given, Object.keys(defaults));
  const entries = Object.entries(given).filter(([, value]) => value !== undefined);
  for (const [key, value] of entries) {
    if (typeof value !== 'number' || !(value > 0))
      throw new TypeError(`${option}.${key} must be a number above 0.`);
  }
  return { ...defaults, ...Object.fromEntries(entries) };
}

function checkDatabases({ database, databases = {} }: AnyServerOptions, { entities }: Registry): void {
  for (const [name, location] of Object.entries({ database, ...databases })) {
    if (typeof location !== 'string' || location === '') {
      throw new TypeError(`"${name}" must be ":memory:", the path of a SQLite file, or a postgres:// URL.`);
    }
  }
  for (const entity of entities) {
    const name = entity.options.database;
    if (name !== undefined && !Object.hasOwn(databases, name)) {
      throw new TypeError(
        `${entity.modelClass.name} is in the database "${name}", which is not in \`databases\`.`,
      );
    }
    const crossing = entity.relations.find((relation) => relation.target.options.database !== name);
    if (crossing) {
      const member = crossing.kind === 'belongsTo' ? crossing.field.name : crossing.name;
      throw entity.mistake(
        member,
        `refers to ${crossing.target.name} in another database; a relation has to stay within one`,
      );
    }
  }
}

/** A source of a Content-Security-Policy: a host with an optional scheme and port, where `*` may stand for parts. */
const HOST_SOURCE =
  /^(?:[a-z][a-z\d+.-]*:\/\/)?(?:\*|(?:\*\.)?[a-z\d-]+(?:\.[a-z\d-]+)*)(?::(?:\d{1,5}|\*))?\/?$/i;

function checkFrameAncestors({ frameAncestors = [] }: AnyServerOptions): void {
  const form = 'such as "https://example.com" or "https://*.example.com", or "*" for any';
  if (!Array.isArray(frameAncestors))
    throw new TypeError(`frameAncestors must be a list of origins, ${form}.`);
  for (const [index, source] of (frameAncestors as unknown[]).entries()) {
    // Without their quotes, these keywords of the policy would be taken for the names of hosts.
    if (typeof source !== 'string' || !HOST_SOURCE.test(source) || /^(self|none)$/i.test(source))
      throw new TypeError(`frameAncestors[${index}] is ${quote(source)}, but must be an origin, ${form}.`);
  }
}

function checkSelfEditable({ selfEditable = [] }: AnyServerOptions, { entities }: Registry): void {
  const form = 'a user entity and one of its attributes, such as "Employee.region"';
  if (!Array.isArray(selfEditable))
    throw new TypeError(`selfEditable must be a list. Each item names ${form}.`);
  const known = entities
    .filter(({ isUser }) => isUser)
    .flatMap((entity) => entity.fields.map(({ name }): unknown => `${entity.name}.${name}`));
  const index = selfEditable.findIndex((name) => !known.includes(name));
  if (index >= 0)
    throw new TypeError(`selfEditable[${index}] is ${quote(selfEditable[index])}, but must name ${form}.`);
}

/** Throws on a mistake in the options, naming it. */
export function checkOptions(options: AnyServerOptions, registry: Registry): void {
  refuseUnknown('the options of createServer', options, OPTIONS);
  checkDatabases(options, registry);
  checkMigrations(options);
  checkFrameAncestors(options);
  checkSelfEditable(options, registry);
  const { poolSize = 1 } = options;
  if (!Number.isSafeInteger(poolSize) || poolSize < 1)
    throw new TypeError(`poolSize must be a whole number from 1 up, not ${quote(poolSize)}.`);
  const groups = groupsNamedBy(registry.entities);
  for (const [name, filter] of Object.entries(options.filters ?? {})) {
    const entity = registry.find(name);
    if (!entity) throw new TypeError(`filters.${name} does not name an entity in \`models\`.`);
    if (typeof filter !== 'function')
      throw new TypeError(`filters.${name} must be a function from the user to a condition.`);
    checkRule(entity, 'filter', filter, groups);
  }
  const [first, second] = registry.entities.filter(
    (entity) => entity.isUser && entity.options.key === 'integer',
  );
  if (first && second) {
    throw new TypeError(
      `${first.name} and ${second.name} both sign in with integer keys, so \`owner\` could not tell their users apart. Give one of them UUID keys.`,
    );
  }
}

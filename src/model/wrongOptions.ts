import type { Declaration } from './declarations.js';
import type { AttributeOptions, BelongsToOptions, CrudOptions, EntityOptions } from './options.js';

/** The compiler keeps each list complete. */
const keysOf = <Options>(keys: Record<keyof Options, 0>) => Object.keys(keys);

const OPTIONS = {
  entity: keysOf<EntityOptions>({
    plural: 0,
    pluralLabel: 0,
    key: 0,
    keyField: 0,
    isKeyGiven: 0,
    table: 0,
    columns: 0,
    database: 0,
    indexes: 0,
  }),
  attribute: keysOf<AttributeOptions>({ type: 0, options: 0, column: 0, formula: 0, when: 0 }),
  belongsTo: keysOf<BelongsToOptions>({ as: 0, onDelete: 0, column: 0, where: 0, isTree: 0 }),
  hasMany: ['foreignKey', 'isSingle'],
  manyToMany: ['through', 'from'],
  CRUD: keysOf<CrudOptions>({
    name: 0,
    displayType: 0,
    createFieldType: 0,
    updateFieldType: 0,
    readFieldType: 0,
    headerColumn: 0,
    order: 0,
    group: 0,
    help: 0,
    isReadonly: 0,
    format: 0,
    searchable: 0,
    searchFunction: 0,
    searchTransform: 0,
    displayFunction: 0,
    inputProps: 0,
    onAfterChange: 0,
  }),
};

/** What to write in place of the options of C#Bot's own decorators. */
const ADVICE: [RegExp, string][] = [
  [
    /^(isReference|reference[A-Z]|isJoinEntity|optionEqualFunc)/,
    "Write @belongsTo(() => Target) on a foreign key such as farmId, or @hasMany(() => Child, 'foreignKey') or @manyToMany on a list",
  ],
  [/^file(Attribute)?$/, "Write @attribute({ type: 'file' })"],
  [/^enumResolveFunction$/, "Write @attribute({ options: { KEY: 'Label' } })"],
];

/** What is wrong with a decorator's options, in words that follow the name of its class or field. */
export function findWrongOption(
  decorator: keyof typeof OPTIONS,
  options: unknown = {},
  internal: readonly string[] = [],
): string | undefined {
  const known = OPTIONS[decorator];
  const [key] =
    Object.entries(options ?? {}).find(
      ([name, value]) => value !== undefined && !known.includes(name) && !internal.includes(name),
    ) ?? [];
  if (!key) return undefined;
  const advice = ADVICE.find(([pattern]) => pattern.test(key))?.[1];
  return `has the unknown option "${key}" in @${decorator}. ${
    advice
      ? `${advice}. \`entity-admin generate\` writes the models of a C#Bot application`
      : `Its options are ${known.join(', ')}`
  }`;
}

/** The first mistake in the options of a field's decorators. Left alone, each would be ignored without a word. */
export function findWrongFieldOption({ attribute, crud, relation }: Declaration): string | undefined {
  const onDelete = relation?.kind === 'belongsTo' && relation.onDelete;
  if (onDelete && !['restrict', 'cascade', 'setNull'].includes(onDelete))
    return `has the unknown onDelete "${onDelete}". Write restrict, cascade or setNull`;
  return (
    findWrongOption('attribute', attribute, ['isWriteOnly']) ??
    findWrongOption('CRUD', crud) ??
    (relation && findWrongOption(relation.kind, relation, ['kind', 'target']))
  );
}

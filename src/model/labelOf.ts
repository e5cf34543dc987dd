import type { Selection } from './Backend.js';
import { defaultFields, standInsForKey } from './defaultDisplayName.js';
import type { EntityInfo } from './EntityInfo.js';
import type { FieldInfo } from './FieldInfo.js';
import { mentionsOf } from './mentionsOf.js';
import { mergeSelections } from './mergeSelections.js';
import { Model, type AnyModel } from './Model.js';
import { traceLabel } from './traceLabel.js';

/** What an entity's `getDisplayName` is made from. */
interface Label {
  /** The fields to search and sort by. */
  fields: FieldInfo[];
  /** The text fields that a typed name is made of, in order. A branch may leave out others of `fields`. */
  parts: FieldInfo[];
  /** What to load of a row to name it. */
  selection: Selection;
  /** Where the method is: the library's own, the app's on the class, or the app's on each instance. */
  method: 'default' | 'class' | 'instance';
}

// A label that is made of its parent's label has no end. It gets `SURELY` levels, and more while a query for them
// stays well within the server's default limits.
const DEEPEST = 8;
const SURELY = 3;
const MOST_VALUES = 100;

const labels = new WeakMap<EntityInfo, Label>();

const isLight = ({ type }: FieldInfo) => !type.isLong;
const namesOf = (fields: readonly FieldInfo[]) =>
  fields.filter(({ isWriteOnly }) => !isWriteOnly).map(({ name }) => name);

const sizeOf = ({ fields = [], relations = {} }: Selection): number =>
  Object.values(relations).reduce((sum, inner) => sum + sizeOf(inner), fields.length + 1);

/** What to load of a row, and `depth` relations on from it, for code that uses these names on it. */
export function selectionFor(
  entity: EntityInfo,
  used: readonly string[],
  isPassedOn: boolean,
  depth: number,
): Selection {
  const mentions = mentionsOf(entity, isPassedOn ? [...used, 'toString'] : used);
  const { own, others, passedOn } = mentions;
  const isOpaque = mentions.isOpaque || (used.includes('getDisplayName') && methodOf(entity) === 'instance');
  const relations: Record<string, Selection> = {};
  for (const { name, kind, isList, target } of depth > 0 ? entity.relations : []) {
    // In `this.manager.manager.name`, each mention is good for one step.
    const at = used.indexOf(name);
    const further = at < 0 ? others : [...others, ...used.filter((_, place) => place !== at)];
    // A list's methods, as in `this.tasks.map(describe)`, pass its rows on.
    const isListed = isList && others.some((other) => other !== 'length' && other in []);
    const isHandedOver = isOpaque || passedOn.has(name) || at >= 0 || isListed;
    if (own.has(name)) relations[name] = selectionFor(target, further, isHandedOver, depth - 1);
    else if (isOpaque && kind === 'belongsTo')
      relations[name] = { fields: namesOf(target.fields.filter(isLight)) };
  }
  const isNeeded = (field: FieldInfo) => isOpaque || own.has(field.name) || (isPassedOn && isLight(field));
  return { fields: namesOf(entity.fields.filter(isNeeded)), relations };
}

function methodOf({ modelClass }: EntityInfo): Label['method'] {
  for (let each: unknown = modelClass; each !== Model; each = Object.getPrototypeOf(each)) {
    if (/getDisplayName(?:["'`],|\s*=[^=])/.test(String(each))) return 'instance';
  }
  return (modelClass.prototype as AnyModel).getDisplayName === Model.prototype.getDisplayName
    ? 'default'
    : 'class';
}

/**
 * The method's source shows what any of its branches reads. Where it hands the model to code that cannot be seen,
 * every field is loaded, and running it shows which relations that code follows.
 */
function describeLabel(entity: EntityInfo): Label {
  const method = methodOf(entity);
  const usual = defaultFields(entity);
  const standIns = standInsForKey(entity);
  const orKey = (fields: FieldInfo[]) => (fields.length > 0 ? fields : (standIns ?? [entity.idField]));
  if (method === 'default') {
    const references = (standIns ?? []).flatMap((field) => field.reference ?? []);
    const relations = Object.fromEntries(
      references.map(({ name, target }) => [name, labelOf(target).selection]),
    );
    const fields = namesOf([...new Set([...usual, ...(standIns ?? [])])]);
    return { method, fields: orKey(usual), parts: usual, selection: { fields, relations } };
  }

  const at = (depth: number) => {
    const trace = traceLabel(entity, depth, method === 'instance');
    const selection = mergeSelections(
      trace.selection,
      selectionFor(entity, ['getDisplayName'], false, depth),
    );
    return { trace, selection, size: sizeOf(selection) };
  };
  let found = at(1);
  for (let depth = 2; depth <= DEEPEST; depth++) {
    const deeper = at(depth);
    if (deeper.size === found.size || (depth > SURELY && deeper.size > MOST_VALUES)) break;
    found = deeper;
  }
  const { trace, selection } = found;
  const named = method === 'class' ? mentionsOf(entity, ['getDisplayName']).own : [];
  const read = new Set([...(trace.selection.fields ?? []), ...named]);
  const fields = [...read].flatMap((name) => entity.findField(name) ?? []);
  return {
    method,
    fields: orKey(fields.filter((field) => field !== entity.idField && !field.isWriteOnly)),
    parts: trace.parts,
    selection,
  };
}

export function labelOf(entity: EntityInfo): Label {
  let label = labels.get(entity);
  if (!label) labels.set(entity, (label = describeLabel(entity)));
  return label;
}

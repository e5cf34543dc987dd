import type { Selection } from './Backend.js';
import type { EntityInfo } from './EntityInfo.js';
import type { FieldInfo } from './FieldInfo.js';
import type { AnyModel } from './Model.js';
import { stateOf } from './ModelState.js';
import { sampleValuesOf } from './sampleValuesOf.js';
import { standInOf } from './standInOf.js';

interface Reads {
  fields: string[];
  relations: Record<string, Reads>;
}

/** How engines and compilers complain of a private member that no constructor has added. */
const NOT_CONSTRUCTED = /private|receiver must/i;

/** A text that shows in a label, in any letter case, which field it came from. */
const markOf = (field: FieldInfo) => `<${field.entity.fields.indexOf(field)}>`;
const isTyped = (field: FieldInfo) => field.comparesAs === 'text' && !field.reference && !field.isSystem;

/**
 * Runs `getDisplayName`, or `read`, on made-up rows: one for each option of its enums, and an empty one. `selection` is what it
 * read, up to `depth` relations away, and `parts` the text fields that showed in the first name.
 */
export function traceLabel(
  entity: EntityInfo,
  depth: number,
  needsConstructor: boolean,
  read = (model: AnyModel): unknown => model.getDisplayName(),
): { selection: Selection; parts: FieldInfo[] } {
  const selection: Reads = { fields: [], relations: {} };
  let [rounds, lacksSomething] = [2, false];

  function modelOf(of: EntityInfo, reads: Reads, round: number | undefined, left: number): AnyModel {
    const valueOf = (name: string): unknown => {
      const relation = of.findRelation(name);
      if (relation) {
        const inner = left > 0 && (reads.relations[name] ??= { fields: [], relations: {} });
        const rows = inner && round !== undefined ? [modelOf(relation.target, inner, round, left - 1)] : [];
        return relation.isList ? rows : rows[0];
      }
      const field = of.field(name);
      if (!field.isWriteOnly && !reads.fields.includes(name)) reads.fields.push(name);
      const values = isTyped(field) ? [markOf(field)] : sampleValuesOf(field);
      rounds = Math.max(rounds, values.length);
      return round === undefined ? undefined : values[round % values.length];
    };
    if (!needsConstructor) return standInOf(of, valueOf, () => (lacksSomething = true));
    const model = new of.modelClass();
    stateOf(model).get = valueOf;
    return model;
  }

  function nameIn(round: number | undefined): string {
    try {
      return String(read(modelOf(entity, selection, round, depth)));
    } catch (error) {
      // It may have tripped over a made-up value. What it read up to there still counts.
      lacksSomething ||= NOT_CONSTRUCTED.test(String(error));
      return '';
    }
  }

  const first = nameIn(0);
  for (let round = 1; round < rounds; round++) nameIn(round);
  nameIn(undefined);
  if (lacksSomething && !needsConstructor) return traceLabel(entity, depth, true, read);
  const typed = selection.fields.map((name) => entity.field(name)).filter(isTyped);
  const shown = typed.filter((field) => first.includes(markOf(field)));
  return { selection, parts: shown.length > 0 ? shown : typed };
}

import type { EntityInfo } from '../../../src/model/EntityInfo.js';
import { sampleValuesOf } from '../../../src/model/sampleValuesOf.js';
import { standInOf } from '../../../src/model/standInOf.js';
import type { Principal } from '../../../src/security/aclsOf.js';

/** The name of a function's first parameter. */
const FIRST_PARAMETER = /^(?:async\s+)?(?:[\w$\s]*\(\s*([\w$]+)|([\w$]+)\s*=>)/;

/** What a function's source takes from its first parameter, as in `user.region`, whichever branch it is in. */
export function attributesNamedIn(code: (...parameters: never[]) => unknown): string[] {
  const source = String(code);
  const [, inBrackets, bare] = FIRST_PARAMETER.exec(source) ?? [];
  return [...source.matchAll(/(?<![\w$.])([\w$]+)\??\.([\w$]+)/g)].flatMap(([, object, name = '']) =>
    object === (inBrackets ?? bare) ? name : [],
  );
}

/** What a rule reads of users with these groups and various attributes, also through methods and other functions. */
export function attributesReadBy(
  rule: (user: Principal) => unknown,
  entity: EntityInfo,
  groups: readonly string[],
): { read: Set<string>; isUnconditional: boolean } {
  const read = new Set<string>();
  const samples = new Map(entity.fields.map((field) => [field.name, [...sampleValuesOf(field), undefined]]));
  const rounds = Math.max(...[...samples.values()].map(({ length }) => length));
  let isUnconditional = true;
  for (let round = 0; round < rounds; round++) {
    const user = standInOf(entity, (name) => {
      if (name === 'groups') return [...groups];
      read.add(name);
      const values = samples.get(name);
      return values?.[Math.min(round, values.length - 1)];
    });
    try {
      if (rule(user as unknown as Principal) !== true) isUnconditional = false;
    } catch {
      // What it read up to there still counts.
      isUnconditional = false;
    }
  }
  return { read, isUnconditional };
}

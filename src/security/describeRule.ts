import type { EntityInfo } from '../model/EntityInfo.js';
import type { FieldInfo } from '../model/FieldInfo.js';
import type { Principal } from './aclsOf.js';
import type { Phrase, PhraseValue } from './permissions.js';

/** Stands for one of the user's attributes while a rule is run to be described. */
class Placeholder {
  /** Whether it turned up in the condition, as it is. */
  isSeen = false;

  constructor(readonly value: PhraseValue) {}

  [Symbol.toPrimitive](): never {
    throw new TypeError('The rule computes with an attribute.');
  }
}

const isTest = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' &&
  value !== null &&
  !(value instanceof Placeholder || value instanceof Date || Array.isArray(value));

function joined(kind: 'and' | 'or', items: Phrase[]): Phrase {
  const [first = { kind: kind === 'and' ? 'always' : 'never' }] = items;
  return items.length > 1 ? { kind, items } : first;
}

function valueOf(value: unknown, field: FieldInfo | undefined): PhraseValue {
  if (!(value instanceof Placeholder))
    return {
      kind: 'text',
      text: field?.type.hasOptions
        ? field.operandType.format(String(value), { options: field.options })
        : String(value instanceof Date ? value.toISOString() : value),
    };
  value.isSeen = true;
  return value.value;
}

function tests(kind: 'compare' | 'count', subject: string, test: unknown, field?: FieldInfo): Phrase[] {
  return Object.entries(isTest(test) ? test : { equal: test }).flatMap(([comparison, value]): Phrase | [] => {
    if (comparison === 'ignoreCase') return [];
    if (value === undefined || value === null) return { kind: 'never' };
    if (comparison === 'isNull')
      return { kind, subject, comparison: value ? 'isNull' : 'isNotNull', values: [] };
    return { kind, subject, comparison, values: [value].flat().map((item) => valueOf(item, field)) };
  });
}

function phraseOf(entity: EntityInfo, condition: unknown): Phrase {
  if (!isTest(condition)) return { kind: condition === true ? 'always' : 'never' };
  const parts = Object.entries(condition).flatMap(([key, test]): Phrase | Phrase[] => {
    if (key === 'not') return { kind: 'not', item: phraseOf(entity, test) };
    if (key === 'and' || key === 'or')
      return joined(
        key,
        (test as unknown[]).map((item) => phraseOf(entity, item)),
      );
    const field = entity.findField(key);
    if (field) return tests('compare', field.label, test, field);
    const { isList, label: subject, target } = entity.relation(key);
    if (!isList) return { kind: 'related', subject, isList, item: phraseOf(target, test) };
    const { some, count } = test as Record<string, unknown>;
    const related: Phrase[] =
      some === undefined ? [] : [{ kind: 'related', subject, isList: true, item: phraseOf(target, some) }];
    return [...related, ...(count === undefined ? [] : tests('count', subject, count))];
  });
  return joined('and', parts);
}

/**
 * Puts a rule into a phrase by running it on a stand-in user. A rule that computes with an attribute, or branches on
 * one without putting it in its condition, is said to depend on the user rather than be described wrongly.
 */
export function describeRule(
  entity: EntityInfo,
  rule: (user: Principal) => unknown,
  userEntities: readonly EntityInfo[],
): Phrase {
  const placeholders = new Map<string, Placeholder>();
  const user = new Proxy({} as Principal, {
    get(_target, key) {
      const name = String(key);
      const label = userEntities.map((candidate) => candidate.findField(name)?.label).find(Boolean) ?? name;
      const placeholder =
        placeholders.get(name) ??
        new Placeholder(name === 'id' ? { kind: 'user' } : { kind: 'userAttribute', label });
      placeholders.set(name, placeholder);
      return placeholder;
    },
  });
  try {
    const phrase = phraseOf(entity, rule(user));
    if ([...placeholders.values()].every(({ isSeen }) => isSeen)) return phrase;
  } catch {
    // The stand-in could not do what the rule asked of it.
  }
  return { kind: 'dependsOnUser' };
}

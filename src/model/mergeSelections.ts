import type { Selection } from './Backend.js';

/** What loads all that either selection does. Neither may ask for rights. */
export function mergeSelections(a: Selection, b: Selection | undefined): Selection {
  if (!b) return a;
  const relations = { ...b.relations };
  for (const [name, inner] of Object.entries(a.relations ?? {}))
    relations[name] = mergeSelections(inner, b.relations?.[name]);
  return {
    ...(a.fields && b.fields && { fields: [...new Set([...a.fields, ...b.fields])] }),
    ...(a.take !== undefined && b.take !== undefined && { take: Math.max(a.take, b.take) }),
    relations,
  };
}

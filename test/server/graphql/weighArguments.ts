import { TokenKind, type FieldNode } from 'graphql';
import { BYTES_OF_VALUE, weigh } from '../service/weigh.js';

interface ArgumentWeight {
  /** Of what is written in the document. */
  bytes: number;
  /** A name for each use. */
  variables: string[];
}

/** What a field's arguments count for, as `weigh` counts values. */
export function weighArguments({ arguments: given = [] }: FieldNode): ArgumentWeight {
  const weight: ArgumentWeight = { bytes: 0, variables: [] };
  const end = given.at(-1)?.loc?.end ?? 0;
  for (let token = given[0]?.loc?.startToken ?? null; token && token.start < end; token = token.next) {
    weight.bytes += BYTES_OF_VALUE + token.end - token.start;
    if (token.prev?.kind === TokenKind.DOLLAR) weight.variables.push(token.value);
  }
  return weight;
}

/** The arguments of all fields of a document, with its fragments spread. */
export interface ArgumentUse {
  bytes: number;
  /** How often each variable is used. */
  variables: Map<string, number>;
}

/** Each use of a variable may make a copy of it. */
export function weighUse(
  use: ArgumentUse,
  variables: Readonly<Record<string, unknown>>,
  most: number,
): number {
  let { bytes } = use;
  for (const [name, value] of Object.entries(variables))
    bytes += (use.variables.get(name) ?? 1) * weigh(value, most);
  return bytes;
}

import { defaultFields } from './defaultDisplayName.js';
import type { EntityInfo } from './EntityInfo.js';
import { Model } from './Model.js';

/** What some methods of a model mention, in any branch. */
export interface Mentions {
  /** The model's own fields and relations. */
  own: Set<string>;
  /** The properties of anything else, such as a related row, once for each mention. */
  others: string[];
  /** The properties whose values are stored or passed on, so that what is read of them need not show. */
  passedOn: Set<string>;
  /** Whether the model itself is passed on, or something is read of it that is no field, relation or method. */
  isOpaque: boolean;
}

/** A comment on lines of its own. One that stays can only make more be loaded. */
const COMMENT = /^\s*(?:\/\/.*|\/\*[^]*?\*\/)/gm;
/** Destructuring, as in `{ name } = this` or `({ name }) =>`. */
const PATTERN = /(?<!\$)\{((?:[^{};]|\{[^{};]*\})*)\}\s*(?:=\s*(this\b(?!\s*[?.[]))?|\)\s*=>|of\b)/g;
/** As in `this.name`, with any signs before or after it that its value is only tested or read from. */
const PROPERTY =
  /(?:(!|\bif\s*\()?\b(this|super)\s*)?\??(?<!\.)\.([A-Za-z_$][\w$]*)(?=\s*(\??\.\w|\?[^?.]|&&|[!=]=)?)/g;
/** Any other use of the model. The word may also be a text's, and is then followed by another. */
const MODEL = /\bthis\b(?!\s*\??\.[A-Za-z_$]| (?!in\b|instanceof\b)[a-z])|\.\.\.this\b(?!\.)/;

/** The app's definitions of a method or getter, from the class's own down to the last that `super` leads to. */
function sourcesOf(entity: EntityInfo, name: string, withOverridden: boolean): string[] {
  const sources: string[] = [];
  let prototype = entity.modelClass.prototype as object;
  for (; prototype !== Model.prototype; prototype = Object.getPrototypeOf(prototype) as object) {
    const found: { get?: unknown; value?: unknown } = Object.getOwnPropertyDescriptor(prototype, name) ?? {};
    const code = found.get ?? found.value;
    if (typeof code === 'function') sources.push(String(code).replace(COMMENT, ''));
  }
  return withOverridden ? sources : sources.slice(0, 1);
}

/** Reads the source of those of the names that are methods or getters, and of all that these use in turn. */
export function mentionsOf(entity: EntityInfo, names: readonly string[]): Mentions {
  const mentions: Mentions = { own: new Set(), others: [], passedOn: new Set(), isOpaque: false };
  const seen = new Set<string>();

  function follow(name: string, isOwn: boolean, isSuper = false): void {
    if (entity.findField(name) ?? entity.findRelation(name)) return void mentions.own.add(name);
    if (isOwn && !(name in entity.modelClass.prototype)) mentions.isOpaque = true;
    if (name === 'constructor' || seen.has(`${name} ${isSuper}`)) return;
    seen.add(`${name} ${isSuper}`);
    const sources = sourcesOf(entity, name, isSuper);
    if (name === 'getDisplayName' && (isSuper || sources.length === 0))
      for (const field of defaultFields(entity)) mentions.own.add(field.name);
    for (const source of sources) read(source);
  }

  function read(source: string): void {
    const rest = source.replace(PATTERN, (whole, inside: string, ofModel?: string) => {
      const words = inside.match(/[A-Za-z_$][\w$]*/g) ?? [];
      if (inside.includes('...') || inside.includes('[')) return whole;
      for (const word of words) {
        mentions.passedOn.add(word);
        if (ofModel) follow(word, false);
      }
      if (!ofModel || inside.includes('{')) mentions.others.push(...words);
      return ofModel ? inside : whole;
    });
    if (MODEL.test(rest)) mentions.isOpaque = true;
    for (const [, before, owner, name = '', after] of rest.matchAll(PROPERTY)) {
      if (!before && !after) mentions.passedOn.add(name);
      if (owner) follow(name, true, owner === 'super');
      else mentions.others.push(name);
    }
  }

  for (const name of names) follow(name, false);
  return mentions;
}

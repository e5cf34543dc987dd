import { RESERVED, STAMPS } from '../model/reservedNames.js';
import type { MemberPlan } from './plan.js';

const LONGEST = 63;

/** The names in use on one model. */
export class Names {
  private readonly taken = new Set(['id', ...STAMPS]);

  constructor(members: readonly MemberPlan[] = []) {
    for (const member of members) {
      this.taken.add(member.name);
      if (member.kind === 'belongsTo') this.taken.add(member.navigation);
    }
  }

  isFree(name: string): boolean {
    return !this.taken.has(name) && !RESERVED.test(name);
  }

  /** Takes the first free one of some names, or else the last with a number. */
  claim(...candidates: string[]): string {
    let name = candidates.find((candidate) => this.isFree(candidate) && candidate.length <= LONGEST);
    for (let number = 2; !name; number++) {
      const numbered = `${candidates
        .at(-1)
        ?.replace(/^_+/, 'x')
        .slice(0, LONGEST - 3)}${number}`;
      if (this.isFree(numbered)) name = numbered;
    }
    this.taken.add(name);
    return name;
  }
}

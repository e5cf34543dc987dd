import type { Values } from '../../model/Backend.js';
import type { Problem } from '../../query/EntityError.js';

/** One row as typed values. A reference's key is under its field, and a label for it under its navigation. */
export interface SheetRecord {
  line: number;
  values: Values;
  /** Some cell could not be read. The row is not written, but its other values still show which record is meant. */
  isBad?: boolean;
}

/** A problem of a row. `field` is a field or a navigation, and is absent where the whole row is meant. */
export interface RowProblem extends Problem {
  line: number;
  field?: string;
}

export interface ImportRequest {
  records: readonly SheetRecord[];
  /** The fields by which a row finds its stored record. With none, every row is new. */
  matchBy: readonly string[];
  /** Reports what would happen, and keeps nothing. */
  dryRun?: boolean;
  /** Without it, one bad row means that nothing is written. */
  skipBadRows?: boolean;
}

export interface ImportResult {
  created: number;
  updated: number;
  unchanged: number;
  bad: number;
  /** By line. */
  problems: RowProblem[];
  /** Whether the counts tell what was done, rather than what would be. */
  isWritten: boolean;
}

export interface ImportControl {
  signal?: AbortSignal | undefined;
  /** Called with a share from 0 to 1. */
  onProgress?: ((share: number) => void) | undefined;
}

import type { Form } from '../../csv/columns/ColumnReader.js';
import { describeColumns, type SheetColumn } from '../../csv/columns/describeColumns.js';
import { findHeader, headersOf } from '../../csv/columns/findHeader.js';
import { columnOf, matchColumns, type Mapping } from '../../csv/columns/matchColumns.js';
import { badRowsCsv } from '../../csv/export/badRowsCsv.js';
import { readSheets } from '../../csv/file/readSheets.js';
import type { Sheet } from '../../csv/file/Sheet.js';
import type { ImportResult, RowProblem } from '../../csv/import/ImportRequest.js';
import { Pacer } from '../../csv/Pacer.js';
import { readRecords, type Reading } from '../../csv/readRecords.js';
import type { EntityInfo } from '../../model/EntityInfo.js';
import type { FieldInfo } from '../../model/FieldInfo.js';
import { STAMPS } from '../../model/reservedNames.js';
import type { Admin } from '../AdminContext.js';
import { Cell } from '../Cell.js';
import type { Text } from '../messages/Text.js';
import { bulkOf } from './bulkOf.js';
import { matchChoicesOf, targetsOf, type ColumnTarget } from './importChoices.js';
import { Task } from './Task.js';

/** A sheet, and how it is to be read. */
export interface Draft {
  sheets: readonly Sheet[];
  sheet: Sheet;
  header: number;
  /** `isStamp` marks a column of an export that only the server sets. */
  columns: readonly (SheetColumn & { isStamp: boolean })[];
  mapping: Mapping;
  answers: Readonly<Record<number, Form>>;
  doubts: Reading['doubts'];
  /** The user's own choice. */
  matchBy?: readonly FieldInfo[];
}

const isOnUtc = () =>
  [0, 6].every((month) => new Date(new Date().getFullYear(), month).getTimezoneOffset() === 0);

/** One import, from choosing a file through its columns and a preview to the result. */
export class ImportStore {
  readonly task = new Task<'opening' | 'reading' | 'checking' | 'importing'>();
  readonly file = new Cell<File | undefined>(undefined);
  readonly draft = new Cell<Draft | undefined>(undefined);
  /** The preview, or with `isWritten` the end. */
  readonly result = new Cell<ImportResult | undefined>(undefined);
  readonly skipsBadRows = new Cell(false);
  /** Writing ended without an answer, so what is stored is unknown until the next preview. */
  readonly wasInterrupted = new Cell(false);
  readonly targets: readonly ColumnTarget[];
  readonly isAtomic: boolean;
  private reading: Promise<Reading | undefined> = Promise.resolve(undefined);

  constructor(
    private readonly admin: Admin,
    readonly entity: EntityInfo,
  ) {
    this.targets = targetsOf(entity, admin.session.rightsOf(entity));
    this.isAtomic = bulkOf(admin).isAtomic;
  }

  get step(): 'file' | 'columns' | 'preview' | 'done' {
    const result = this.result.get();
    if (result) return result.isWritten ? 'done' : 'preview';
    return this.draft.get() ? 'columns' : 'file';
  }

  /** Reading again after a choice does not count, as further choices can be made meanwhile. */
  get isBusy(): boolean {
    return (this.task.running?.name ?? 'reading') !== 'reading';
  }

  get isWriting(): boolean {
    return this.task.running?.name === 'importing';
  }

  get matchChoices(): FieldInfo[][] {
    return matchChoicesOf(this.admin.registry, this.entity, this.draft.get()?.mapping ?? []);
  }

  get matchBy(): readonly FieldInfo[] {
    const chosen = this.draft.get()?.matchBy;
    if (chosen?.length === 0) return chosen;
    const choices = this.matchChoices;
    return (
      choices.find(([first, second]) => first === chosen?.[0] && second === chosen?.[1]) ?? choices[0] ?? []
    );
  }

  /** Whether a column is mapped, and every question has its answer. */
  get isReady(): boolean {
    const { mapping = [], doubts = [], answers } = this.draft.get() ?? {};
    return mapping.some(Boolean) && doubts.every(({ column, about }) => answers?.[column]?.[about]);
  }

  async open(file: File, encoding?: string): Promise<void> {
    this.startOver();
    this.file.set(file);
    const sheets = await this.task.run('opening', ({ signal }) =>
      readSheets(this.entity, file, new Pacer(signal), encoding),
    );
    if (sheets) this.lay(sheets, sheets[0]);
  }

  startOver(): void {
    this.task.stop();
    for (const cell of [this.file, this.draft, this.result]) cell.set(undefined);
    this.skipsBadRows.set(false);
    this.wasInterrupted.set(false);
  }

  /** Takes another sheet or header row, and matches the columns anew. */
  lay(sheets: readonly Sheet[], sheet: Sheet, header = findHeader(this.entity, sheet.rows).index): void {
    const matched = matchColumns(this.entity, headersOf(sheet.rows[header]));
    const mapping = matched.map((name) => this.targets.find((target) => target.name === name)?.name);
    const columns = describeColumns(sheet, header).map((column) => ({
      ...column,
      isStamp: STAMPS.includes(matched[column.index] ?? ''),
    }));
    this.read({ sheets, sheet, header, columns, mapping, answers: {}, doubts: [] });
  }

  /** A field has one column, so it leaves the one that it had. */
  map(column: number, target: string | undefined): void {
    const draft = this.draft.get();
    const mapping = draft?.mapping.map((name, at) =>
      at === column ? target : name === target ? undefined : name,
    );
    if (draft && mapping) this.read({ ...draft, mapping });
  }

  answer(column: number, form: Form): void {
    const draft = this.draft.get();
    if (draft)
      this.read({ ...draft, answers: { ...draft.answers, [column]: { ...draft.answers[column], ...form } } });
  }

  chooseMatch(matchBy: readonly FieldInfo[]): void {
    const draft = this.draft.get();
    if (draft) this.draft.set({ ...draft, matchBy });
  }

  async preview(): Promise<void> {
    // A reading that is still under way may raise another question.
    for (let latest; latest !== this.reading;) await (latest = this.reading);
    if (!this.isReady) return;
    const result = await this.send('checking');
    this.result.set(result);
    if (result) this.wasInterrupted.set(false);
  }

  /** Writes. If rows have gone bad since the preview and may not be skipped, the result is a new preview. */
  async confirm(): Promise<void> {
    const result = await this.send('importing');
    this.wasInterrupted.set(!result);
    this.result.set(result);
  }

  /** The header of the column that a problem belongs to, else its field's label, or nothing for a whole row. */
  titleOf({ field }: RowProblem): string {
    const { mapping = [], columns = [] } = this.draft.get() ?? {};
    const at = columnOf(this.entity, mapping, field);
    return (
      columns.find(({ index }) => index === at)?.title ?? this.entity.findField(field ?? '')?.label ?? ''
    );
  }

  async badRows({ t, problemText }: Text): Promise<Blob> {
    const draft = this.draft.get();
    const pacer = new Pacer();
    const reasons = new Map<number, string>();
    await pacer.each(this.result.get()?.problems ?? [], (problem) => {
      const reason = [this.titleOf(problem), problemText(problem)].filter(Boolean).join(': ');
      reasons.set(problem.line, `${reasons.get(problem.line) ?? ''} ${reason}`.trim());
    });
    const titles = [t('import.lineColumn'), t('import.problemsColumn')] as const;
    const text = draft ? await badRowsCsv(draft.sheet, draft.header, reasons, titles, pacer) : '';
    return new Blob([text], { type: 'text/csv' });
  }

  private read(draft: Draft): void {
    this.draft.set(draft);
    this.reading = this.task.run('reading', async ({ signal }) => {
      const reading = await readRecords(this.entity, draft.sheet, draft, new Pacer(signal));
      const doubts = reading.doubts.filter(({ about }) => about !== 'zone' || !isOnUtc());
      if (!signal.aborted) this.draft.set({ ...(this.draft.get() ?? draft), doubts });
      return reading;
    });
  }

  private async send(name: 'checking' | 'importing'): Promise<ImportResult | undefined> {
    const reading = await this.reading;
    if (!reading) return undefined;
    const request = {
      records: reading.records,
      matchBy: this.matchBy.map((field) => field.name),
      dryRun: name === 'checking',
      skipBadRows: this.skipsBadRows.get(),
    };
    const result = await this.task.run(name, (control) =>
      bulkOf(this.admin).bulk.import(this.entity, request, control),
    );
    return (
      result && {
        ...result,
        problems: [...reading.problems, ...result.problems].sort((a, b) => a.line - b.line),
      }
    );
  }
}

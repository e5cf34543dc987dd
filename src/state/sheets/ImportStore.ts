import type { Form } from '../../csv/columns/ColumnReader.js';
import { describeColumns, type SheetColumn } from '../../csv/columns/describeColumns.js';
import { findHeader, headersOf } from '../../csv/columns/findHeader.js';
import { columnOf, matchSheet, type Mapping } from '../../csv/columns/matchColumns.js';
import { badRowsCsv } from '../../csv/export/badRowsCsv.js';
import { readSheets } from '../../csv/file/readSheets.js';
import type { Sheet } from '../../csv/file/Sheet.js';
import type { ImportResult, RowProblem } from '../../csv/import/ImportRequest.js';
import { Pacer } from '../../csv/Pacer.js';
import { readRecords, type Reading, type RowKind } from '../../csv/readRecords.js';
import type { EntityInfo } from '../../model/EntityInfo.js';
import type { FieldInfo } from '../../model/FieldInfo.js';
import { STAMPS } from '../../model/reservedNames.js';
import type { Admin } from '../AdminContext.js';
import { Cell } from '../Cell.js';
import type { Text } from '../messages/Text.js';
import { bulkOf } from './bulkOf.js';
import { matchChoicesOf, targetsOf, type ColumnTarget } from './importChoices.js';
import { previewRows, type PreviewRow } from './previewRows.js';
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
  include: readonly RowKind[];
  /** The user's choice, until the sheet has been read in it. */
  encoding?: string | undefined;
  /** The user's own choice. */
  matchBy?: readonly FieldInfo[] | undefined;
}

/** What the latest reading of a draft found. */
export interface Findings extends Pick<Reading, 'settings' | 'lines'> {
  firstRows: PreviewRow[];
}

const NO_FINDINGS: Findings = { settings: [], lines: { hidden: [], totals: [] }, firstRows: [] };

/** Messages put marks around right-to-left text, which belong on a page only. */
export const withoutIsolates = (text: string): string => text.replace(/[\u2068\u2069]/g, '');

const isOnUtc = () =>
  [0, 6].every((month) => new Date(new Date().getFullYear(), month).getTimezoneOffset() === 0);

/** One import, from choosing a file through its columns and a preview to the result. */
export class ImportStore {
  readonly task = new Task<'opening' | 'reading' | 'checking' | 'importing'>();
  readonly file = new Cell<File | undefined>(undefined);
  readonly draft = new Cell<Draft | undefined>(undefined);
  readonly findings = new Cell(NO_FINDINGS);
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
    const { mapping = [], answers } = this.draft.get() ?? {};
    return mapping.some(Boolean) && this.questions.every(({ column, about }) => answers?.[column]?.[about]);
  }

  get questions(): Findings['settings'] {
    return this.findings.get().settings.filter(({ isOpen }) => isOpen);
  }

  async open(file: File, encoding?: string): Promise<void> {
    this.startOver();
    this.file.set(file);
    const sheets = await this.task.run('opening', ({ signal }) =>
      readSheets(this.entity, file, new Pacer(signal), { encoding }),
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
    this.findings.set(NO_FINDINGS);
    this.read({ sheets, sheet, header, ...this.columnsOf(sheet, header), answers: {}, include: [] });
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

  /** Takes rows of a kind as records, or not. */
  include(kind: RowKind, isIncluded: boolean): void {
    const draft = this.draft.get();
    const others = draft?.include.filter((other) => other !== kind) ?? [];
    if (draft) this.read({ ...draft, include: isIncluded ? [...others, kind] : others });
  }

  chooseEncoding(encoding: string): void {
    const draft = this.draft.get();
    if (draft) this.read({ ...draft, encoding });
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
    if (this.task.running) return;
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
      const reason = withoutIsolates(
        [this.titleOf(problem), problemText(problem)].filter(Boolean).join(': '),
      );
      reasons.set(problem.line, `${reasons.get(problem.line) ?? ''} ${reason}`.trim());
    });
    const { settings } = this.findings.get();
    const titles = [t('import.lineColumn'), t('import.problemsColumn')] as const;
    const text = draft ? await badRowsCsv(draft.sheet, draft.header, settings, reasons, titles, pacer) : '';
    return new Blob([text], { type: 'text/csv' });
  }

  private columnsOf(sheet: Sheet, header: number): Pick<Draft, 'columns' | 'mapping'> {
    const matched = matchSheet(this.entity, sheet, header);
    return {
      mapping: matched.map((name) => this.targets.find((target) => target.name === name)?.name),
      columns: describeColumns(sheet, header).map((column) => ({
        ...column,
        isStamp: STAMPS.includes(matched[column.index] ?? ''),
      })),
    };
  }

  /** The user's choices stay. A header that reads differently now may find its field. */
  private async decodeAgain({ encoding, ...draft }: Draft, file: File, pacer: Pacer): Promise<Draft> {
    const sheets = await readSheets(this.entity, file, pacer, { encoding, isEncodingForced: true });
    const [sheet] = sheets;
    const { columns, mapping: found } = this.columnsOf(sheet, draft.header);
    const before = headersOf(draft.sheet.rows[draft.header]);
    const mapping = headersOf(sheet.rows[draft.header]).map(
      (title, at) =>
        draft.mapping[at] ??
        (title === before[at] || draft.mapping.includes(found[at]) ? undefined : found[at]),
    );
    return { ...draft, sheets, sheet, columns, mapping };
  }

  private read(changed: Draft): void {
    this.draft.set(changed);
    this.reading = this.task.run('reading', async ({ signal }) => {
      const [pacer, file] = [new Pacer(signal), this.file.get()];
      const draft = changed.encoding && file ? await this.decodeAgain(changed, file, pacer) : changed;
      const reading = await readRecords(this.entity, draft.sheet, draft, pacer);
      signal.throwIfAborted();
      const settings = reading.settings.filter(({ about }) => about !== 'zone' || !isOnUtc());
      this.draft.set({ ...draft, matchBy: this.draft.get()?.matchBy });
      this.findings.set({ settings, lines: reading.lines, firstRows: previewRows(reading, draft.mapping) });
      return reading;
    });
    if (this.result.get()) void this.checkAgain();
  }

  /** Keeps the preview in step with a choice that is made in it. A new question or a failure leads back to the columns. */
  private async checkAgain(): Promise<void> {
    const { reading } = this;
    const isCurrent = () => reading === this.reading && this.result.get() !== undefined;
    await reading;
    if (!isCurrent()) return;
    const result = this.isReady ? await this.send('reading') : undefined;
    if (isCurrent()) this.result.set(result);
  }

  private async send(name: 'reading' | 'checking' | 'importing'): Promise<ImportResult | undefined> {
    const reading = await this.reading;
    if (!reading) return undefined;
    const request = {
      records: reading.records,
      matchBy: this.matchBy.map((field) => field.name),
      dryRun: name !== 'importing',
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

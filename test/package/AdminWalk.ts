/* oxlint-disable vitest/no-standalone-expect -- tests call these methods, which the rule cannot see */
import type { Locator, Page } from 'playwright-core';
import { expect } from 'vitest';
import type { EntityInfo } from '../../src/model/EntityInfo.js';
import type { FieldInfo } from '../../src/model/FieldInfo.js';
import { formMembersOf, type FormMode } from '../../src/state/form/formFields.js';

export interface WalkSettings {
  /** Counts a table's rows in the database itself. */
  countRows(entity: EntityInfo): Promise<number>;
  /** By `Entity.field`, what to type where the database asks for more than the model knows. */
  values?: Readonly<Record<string, string>>;
}

const TYPED: Readonly<Record<string, Record<FormMode, string>>> = {
  integer: { create: '41', edit: '42' },
  bigint: { create: '41', edit: '42' },
  float: { create: '4.25', edit: '4.75' },
  decimal: { create: '4.25', edit: '4.75' },
  date: { create: '2031-03-14', edit: '2031-03-15' },
  time: { create: '10:30', edit: '11:30' },
  datetime: { create: '2031-03-14T10:30', edit: '2031-03-15T10:30' },
  uuid: { create: '11111111-1111-4111-8111-111111111111', edit: '22222222-2222-4222-8222-222222222222' },
  json: { create: '{"a": 1}', edit: '{"a": 2}' },
};

const isText = ({ typeName, reference }: FieldInfo) => !reference && ['string', 'text'].includes(typeName);
const isExact = (field: FieldInfo) => isText(field) || (!field.reference && field.type.isNumeric === true);

/** Uses an admin's screens as a person would, knowing of its tables only what their models say. */
export class AdminWalk {
  /** The rows that the walk has edited, in that order. */
  private readonly made = new Map<EntityInfo, { path: string; name: string }>();
  private readonly started = new Set<EntityInfo>();

  constructor(
    private readonly page: Page,
    private readonly settings: WalkSettings,
  ) {}

  /** Lists and filters a table, opens a row and searches for its name. Gives the controls for changing it that were offered. */
  async read(entity: EntityInfo): Promise<string[]> {
    const { page } = this;
    const total = await this.settings.countRows(entity);
    await page.goto(`/${entity.name}`);
    await expect
      .poll(() => this.shownTotal(), { message: `the rows of ${entity.name}`, timeout: 45_000 })
      .toBe(total);
    const offered = await this.present('Import', `New ${entity.label}`);
    const answer = await page.request.get(`/api/entity/${entity.name}?pageSize=1`);
    await this.filter(entity, (await answer.json()).data[0], total);

    await this.firstRow().click();
    await page.getByRole('term').first().waitFor();
    offered.push(...(await this.present('Edit', 'Delete')));
    const name = await this.shownName();

    await page.goBack();
    expect(await this.search('zqxjzq'), `a search of ${entity.name} for nonsense`).toBe(0);
    expect(await this.search(name), `a search of ${entity.name} for "${name}"`).toBeGreaterThan(0);
    return offered;
  }

  /** Creates and edits a row, after one for each table that it has to refer to. Where none can be made, it edits the first. */
  async write(entity: EntityInfo): Promise<void> {
    if (this.started.has(entity)) return;
    this.started.add(entity);
    for (const { reference, constraints } of entity.fields)
      if (reference && constraints.required) await this.write(reference.target);

    const { page } = this;
    await page.goto(`/${entity.name}`);
    await this.firstRow().waitFor();
    const [create] = await this.present(`New ${entity.label}`);
    await (create ? this.create(entity, create) : this.firstRow().click());

    await page.getByRole('link', { name: 'Edit', exact: true }).click();
    const fields = (await this.editable(entity, 'edit')).filter((field) => !this.givenFor(field));
    const field = fields.find(isText) ?? fields.find(isExact) ?? fields.find(({ reference }) => reference);
    if (!field) throw new Error(`The form of ${entity.name} has no field to change.`);
    const old = await this.stored(entity, field);
    await this.enter(field, 'edit');
    await this.save(entity);
    expect(await this.stored(entity, field), `${entity.name}.${field.name}`).not.toEqual(old);
    const name = await this.shownName();
    this.made.set(entity, { path: new URL(page.url()).pathname, name });
  }

  /** Deletes the rows that `write` edited. */
  async deleteAll(): Promise<void> {
    const { page } = this;
    for (const [entity, { path }] of [...this.made].toReversed()) {
      const before = await this.settings.countRows(entity);
      await page.goto(path);
      await page.getByRole('button', { name: 'Delete', exact: true }).click();
      await page.getByRole('dialog').getByRole('button', { name: 'Delete', exact: true }).click();
      await page.waitForURL(`/${entity.name}`);
      expect(await this.settings.countRows(entity), `the rows of ${entity.name}`).toBe(before - 1);
    }
  }

  private async create(entity: EntityInfo, link: string): Promise<void> {
    const before = await this.settings.countRows(entity);
    await this.page.getByRole('link', { name: link, exact: true }).click();
    for (const field of await this.editable(entity, 'create')) {
      const control = this.control(field);
      const isNeeded =
        (await control.getAttribute('aria-required')) === 'true' && !(await control.inputValue());
      if (isNeeded || this.givenFor(field)) await this.enter(field, 'create');
    }
    await this.save(entity);
    expect(await this.settings.countRows(entity), `the rows of ${entity.name}`).toBe(before + 1);
  }

  private firstRow(): Locator {
    return this.page.getByRole('row').nth(1).getByRole('link').first();
  }

  private shownName(): Promise<string> {
    return this.page.getByRole('heading', { level: 1 }).innerText();
  }

  /** Undefined while the list is loading. */
  private async shownTotal(): Promise<number | undefined> {
    const text = await this.page.getByRole('main').innerText();
    const [, total] = /\d of ([\d,]+)$/m.exec(text) ?? [];
    return total ? Number(total.replaceAll(',', '')) : /^Nothing matches/m.test(text) ? 0 : undefined;
  }

  /** Does something that reloads the list, and gives the new number of rows. */
  private async totalAfter(action: () => Promise<void>): Promise<number> {
    const { page } = this;
    const old = page.url();
    await action();
    await page.waitForURL((url) => url.href !== old);
    await page.getByRole('main').getByText('Loading').waitFor({ state: 'detached' });
    return (await this.shownTotal()) ?? Number.NaN;
  }

  /** Those of the names that a link or a button has. */
  private async present(...names: string[]): Promise<string[]> {
    const found = [];
    for (const name of names) {
      const [link, button] = (['link', 'button'] as const).map((role) =>
        this.page.getByRole(role, { name, exact: true }),
      );
      if ((await link.or(button).count()) > 0) found.push(name);
    }
    return found;
  }

  /** A filter for the first row's value finds some rows, and its opposite finds the others. */
  private async filter(entity: EntityInfo, row: Record<string, unknown>, total: number): Promise<void> {
    const { page } = this;
    const editor = page.getByRole('dialog', { name: 'Filter' });
    const filled = entity.fields.filter((each) => !each.isSystem && each.crud && row[each.name]);
    const field = filled.find(isExact) ?? filled.find(({ reference }) => reference);
    if (!field) throw new Error(`${entity.name} has no field to filter by.`);
    const totals = [];
    for (const operator of field.reference ? ['in', 'notIn'] : ['is', 'isNot']) {
      await page.getByRole('button', { name: 'Filter', exact: true }).click();
      await editor.getByRole('combobox', { name: 'Field' }).selectOption(field.name);
      await editor.getByRole('combobox', { name: 'Condition' }).selectOption(operator);
      if (field.reference) {
        await editor.getByRole('combobox', { name: 'Value' }).click();
        await page.getByRole('listbox').getByRole('option').first().click();
      } else await editor.getByRole('textbox', { name: 'Value' }).fill(String(row[field.name]));
      totals.push(await this.totalAfter(() => editor.getByRole('button', { name: 'Apply' }).click()));
      await this.totalAfter(() => page.getByRole('button', { name: /^Remove/ }).click());
    }
    const [matching = 0, others = 0] = totals;
    expect(matching + others, `the filters on ${entity.name}.${field.name}`).toBe(total);
    if (!field.reference) expect(matching, `the filter on ${entity.name}.${field.name}`).toBeGreaterThan(0);
  }

  private search(text: string): Promise<number> {
    const box = this.page.getByRole('searchbox');
    return this.totalAfter(() => box.fill(text).then(() => box.press('Enter')));
  }

  private control({ label }: FieldInfo): Locator {
    return this.page.getByLabel(label, { exact: true }).and(this.page.locator('input, textarea, select'));
  }

  private givenFor({ entity, name }: FieldInfo): string | undefined {
    return this.settings.values?.[`${entity.name}.${name}`];
  }

  private async editable(entity: EntityInfo, mode: FormMode): Promise<FieldInfo[]> {
    await this.page.getByRole('button', { name: 'Save', exact: true }).waitFor();
    const fields = [];
    for (const { name } of formMembersOf(entity, mode)) {
      const field = entity.findField(name);
      if (field && (await this.control(field).count()) > 0) fields.push(field);
    }
    return fields;
  }

  private async enter(field: FieldInfo, mode: FormMode): Promise<void> {
    const control = this.control(field);
    const given = this.givenFor(field);
    if (field.reference) {
      // A new row refers to new rows, so that no unique key is taken. An edit moves it to another.
      const name = given ?? (mode === 'create' ? this.made.get(field.reference.target)?.name : undefined);
      const present = await control.inputValue();
      await (name ? control.fill(name) : control.click());
      const options = this.page
        .getByRole('listbox')
        .getByRole('option')
        .filter({ hasNotText: /^Create/ });
      await options
        .filter(name ? { hasText: name } : present ? { hasNotText: present } : {})
        .first()
        .click();
    } else if (field.options) await control.selectOption(given ?? { index: 1 });
    else {
      const text = `${mode === 'create' ? 'Xa' : 'Xb'}${this.made.size}`.slice(
        0,
        field.constraints.maxLength,
      );
      await control.fill(
        given ?? TYPED[field.typeName]?.[mode] ?? (/email/i.test(field.name) ? `${text}@example.com` : text),
      );
    }
  }

  private async save(entity: EntityInfo): Promise<void> {
    const { page } = this;
    await page.getByRole('button', { name: 'Save', exact: true }).click();
    const refusals = page.getByRole('main').getByRole('alert');
    await page.getByRole('link', { name: 'Edit', exact: true }).or(refusals).first().waitFor();
    expect(await refusals.allInnerTexts(), `what the form of ${entity.name} says`).toEqual([]);
  }

  /** A field's value in the row whose page is open. */
  private async stored(entity: EntityInfo, field: FieldInfo): Promise<unknown> {
    const [, , id] = new URL(this.page.url()).pathname.split('/');
    const answer = await this.page.request.get(`/api/entity/${entity.name}/${id}`, {
      failOnStatusCode: true,
    });
    return (await answer.json())[field.name];
  }
}

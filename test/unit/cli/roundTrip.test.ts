import { describe, expect, onTestFinished, test } from 'vitest';
import { createDataSource } from '../../../src/data/createDataSource.js';
import { attachBackend } from '../../../src/model/connection.js';
import { Registry } from '../../../src/model/Registry.js';
import { models as chinook } from '../../fixtures/chinook/models.js';
import { invoiceModels } from '../../fixtures/invoices.js';
import { ada, models as office, seedOffice } from '../../fixtures/office/models.js';
import { generateModels } from '../../support/generateModels.js';
import { startServer } from '../../support/startServer.js';
import { startStrippedServer } from '../../support/startStrippedServer.js';

const byName = (items, outline) => Object.fromEntries(items.map((item) => [item.name, outline(item)]));

const outlineOf = (models) =>
  byName(new Registry(models).entities, ({ label, plural, isUser, fields, relations }) => ({
    label,
    plural,
    isUser,
    fields: byName(fields, ({ label, typeName, options, constraints }) => ({
      label,
      typeName,
      options,
      required: constraints.required,
      unique: constraints.unique,
    })),
    relations: byName(relations, ({ kind, label, target, field, onDelete, inverse, join }) => ({
      kind,
      label: field?.label ?? label,
      target: target.name,
      onDelete,
      foreignKey: (field ?? inverse?.field ?? join.from.field).name,
      through: join?.entity.name,
    })),
  }));

describe('models generated from a running server', () => {
  test.each([
    ['every field type and relation', office],
    ['Chinook', chinook],
  ])('give %s back, and pass the type checker', async (_, models) => {
    const app = await startServer({ models });
    onTestFinished(() => app.close());
    const project = await generateModels(app.url);
    onTestFinished(project.remove);
    expect(project.notes).toBe('');
    expect(outlineOf((await project.load()).models)).toEqual(outlineOf(models));
    expect(await project.typeErrors()).toBe('');
  });

  test('give a @hasOne back', async () => {
    const app = await startServer({ models: invoiceModels });
    onTestFinished(() => app.close());
    const project = await generateModels(app.url);
    onTestFinished(project.remove);
    const invoices = new Registry((await project.load()).models).entities.find(
      ({ name }) => name === 'Invoice',
    );
    expect(invoices?.relation('delivery')).toMatchObject({
      kind: 'hasMany',
      isList: false,
      label: 'Delivery',
    });
  });

  test("work unedited on one with C#Bot's habits", async () => {
    const app = await startStrippedServer({ models: office }, { isClassic: true });
    onTestFinished(() => app.close());
    await seedOffice(app.system);
    const project = await generateModels(`${app.url}/api`);
    onTestFinished(project.remove);
    const { Case, StepEntity } = await project.load();
    const source = createDataSource({ url: `${app.url}/api` });
    onTestFinished(attachBackend(source));
    await source.signIn(ada);
    const [ours] = await Case.fetch({
      where: { team: { name: 'Tax' } },
      include: ['team', 'steps', 'labels'],
    });
    expect([ours.title, ours.team.name, ours.steps.length, ours.labels.length]).toEqual([
      'Ours',
      'Tax',
      1,
      0,
    ]);
    await new StepEntity({ name: 'Next', caseId: ours.id }).save();
    expect(await StepEntity.count({ where: { caseId: ours.id } })).toBe(2);
  });
});

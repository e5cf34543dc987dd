// @vitest-environment jsdom
import { afterAll, expect, test, vi } from 'vitest';

// React tells its developer tools of each commit, which shows every component that rendered with no probe in the source.
const rendered = vi.hoisted(() => {
  const PERFORMED_WORK = 1;
  const found = [];
  const visit = (fiber) => {
    for (let node = fiber; node; node = node.sibling) {
      if (typeof node.type !== 'string' && node.flags & PERFORMED_WORK) found.push(node.memoizedProps);
      if (node.child !== node.alternate?.child) visit(node.child);
    }
  };
  globalThis.__REACT_DEVTOOLS_GLOBAL_HOOK__ = {
    supportsFiber: true,
    inject: () => 1,
    onCommitFiberRoot: (_id, root) => visit(root.current),
  };
  return found;
});

import { cleanup, fireEvent, render, screen } from '@testing-library/react';
import { attribute, CRUD, entity, EntityAdmin, Model, Validators } from 'entity-admin';
import { startServer } from '../../support/startServer.js';
import { createDataSource } from '../../../src/data/createDataSource.js';

const check = vi.fn<() => null>(() => null);

class Survey extends Model {
  static acls = [{ isVisitorAcl: true, read: true, create: true, update: true }];
}
const names = Array.from({ length: 60 }, (_, at) => (at === 0 ? 'name' : `answer${at}`));
for (const name of names) {
  const decorators = [
    attribute(),
    CRUD({ name }),
    Validators.Required(),
    Validators.Length(2, 9),
    Validators.Custom('Counted', check),
  ];
  for (const decorate of decorators) decorate(Survey.prototype, name);
}
entity('Survey')(Survey);

const app = await startServer({ models: [Survey] });
afterAll(() => {
  cleanup();
  return app.close();
});

test('a keystroke in a form of 60 validated fields renders that field alone, and validates no other', async () => {
  const [{ id }] = await app.system.create(Survey, [Object.fromEntries(names.map((name) => [name, 'yes']))]);
  history.replaceState(null, '', `/Survey/${id}/edit`);
  const dataSource = { ...createDataSource({ url: `${app.url}/api` }), signIn: undefined, watch: undefined };
  render(<EntityAdmin models={[Survey]} dataSource={dataSource} />);
  const input = await screen.findByLabelText('name', { selector: 'input' }, { timeout: 60_000 });
  const labelsRenderedBy = (value) => {
    rendered.length = 0;
    fireEvent.change(input, { target: { value } });
    return rendered.map((props) => props.label);
  };

  check.mockClear();
  // The input and the frame around it. The first keystroke also makes the form dirty, and the field names the page.
  expect(labelsRenderedBy('yes!')).toEqual(['name', 'name']);
  expect(labelsRenderedBy('y')).toEqual(['name', 'name']);
  expect(check).not.toHaveBeenCalled();
  fireEvent.blur(input);
  await screen.findByText('Enter 2 to 9 characters.');
  expect(labelsRenderedBy('yo')).toEqual(['name', 'name']);
  expect(check).toHaveBeenCalledOnce();
});

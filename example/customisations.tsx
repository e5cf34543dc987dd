import {
  Button,
  customise,
  EntityList,
  PageHeader,
  TextField,
  useCurrentList,
  type CellProps,
  type CustomPage,
  type ListStore,
} from 'entity-admin';
import type { ReactNode } from 'react';
import { DepartmentEntity, LeaveApplicationEntity, RegionEntity, TaskEntity } from './models/index.js';
import { NewRegionPage } from './pages/NewRegionPage.js';

const hours = new Intl.NumberFormat();

const showPending = (list: ListStore) =>
  list.setQuery({ filters: [{ field: 'status', operator: 'in', values: ['PENDING'] }] });

function LeaveToolbar({ children }: { children: ReactNode }) {
  const list = useCurrentList();
  return (
    <>
      {children}
      <Button onClick={() => showPending(list)}>Only pending</Button>
    </>
  );
}

export const customisations = [
  customise(TaskEntity, {
    cells: {
      estimate: ({ model }) => model.estimate !== undefined && `${hours.format(model.estimate)} h`,
    },
    bulkActions: [
      {
        label: 'Mark as done',
        requires: 'update',
        async run(ids, { notify }) {
          const tasks = await TaskEntity.fetch({ where: { id: { in: ids } } });
          for (const task of tasks) await Object.assign(task, { isDone: true }).save();
          notify('Marked as done.');
        },
      },
    ],
  }),
  customise(LeaveApplicationEntity, {
    toolbar: LeaveToolbar,
    rowActions: [
      {
        label: 'Approve',
        requires: 'update',
        isAvailable: ({ status }) => status === 'PENDING',
        run: (application) => Object.assign(application, { status: 'APPROVED' }).save(),
      },
    ],
  }),
  customise(DepartmentEntity, {
    inputs: { costCentre: (props) => <TextField {...props} inputProps={{ inputMode: 'numeric' }} /> },
  }),
  customise(RegionEntity, { screens: { create: NewRegionPage } }),
];

/** `EmployeeEntity.phone` has `displayType: 'phone'`. */
export const displayTypes = {
  phone: {
    view: ({ value }: CellProps) =>
      typeof value === 'string' && (
        <a className="ea-link" href={`tel:${value.replace(/[^\d+]/g, '')}`}>
          {value}
        </a>
      ),
  },
};

export const pages: CustomPage[] = [
  {
    path: 'urgent',
    label: 'Urgent work',
    groups: ['Admin'],
    element: (
      <>
        <PageHeader title="Urgent work" />
        <EntityList
          model={TaskEntity}
          where={{ priority: 'HIGH', isDone: false }}
          orderBy={[{ path: 'deadline' }]}
          columns={['title', 'projectId', 'assigneeId', 'deadline']}
        />
      </>
    ),
  },
];

import type { CrudService } from 'entity-admin/model';
import { DepartmentEntity, EmployeeEntity } from '../../models/index.js';
import { accounts } from '../accounts.js';
import { dayAt, type Dice } from './Dice.js';

export interface Team {
  name: string;
  departmentId: string;
  managerId: string;
  memberIds: string[];
}

const DEPARTMENTS = [
  { name: 'Engineering', office: 'Berlin', jobs: ['Software engineer', 'Test engineer', 'Data engineer'] },
  { name: 'Design', office: 'Lisbon', jobs: ['Product designer', 'Researcher', 'Illustrator'] },
  { name: 'Sales', office: 'Dublin', jobs: ['Account executive', 'Sales engineer', 'Partner manager'] },
  { name: 'Finance', office: 'Zürich', jobs: ['Accountant', 'Controller', 'Payroll specialist'] },
  { name: 'Operations', office: 'Kraków', jobs: ['Buyer', 'Office manager', 'Logistics planner'] },
  { name: 'Support', office: 'Dublin', jobs: ['Support agent', 'Technical writer', 'Trainer'] },
];
const TEAM_SIZE = 10;

const FIRST_NAMES =
  `Amara Björn Chloé Daniel Elif Farid Greta Hiro Inês Jonas Kavya Liam Mei Noah Olga Pablo Rania
  Samuel Tomasz Zoë`.split(/\s+/);
const LAST_NAMES =
  `Adeyemi Becker Costa Dubois Eriksen Fischer García Haddad Ivanova Jansen Kowalski Lindqvist Müller
  Nakamura O'Neil Patel Rossi Santos Tanaka Weber Yilmaz`.split(/\s+/);

const demo = ({ email, password }: typeof accounts.admin, name: string, ...groups: string[]) => {
  const [firstName, lastName] = name.split(' ');
  return { email, password, firstName, lastName, groups };
};

/** The demo accounts, by department and place in it. The first of a department is its manager. */
const DEMO_USERS: Record<string, object[]> = {
  Engineering: [
    demo(accounts.reviewer, 'Ruth Okafor', 'Employee'),
    demo(accounts.employee, 'Emil Novak', 'Employee'),
    demo(accounts.contractor, 'Carla Mendes', 'Contractor'),
  ],
  Sales: [demo(accounts.clerk, 'Sara Brandt', 'Employee', 'Sales')],
  Operations: [
    demo(accounts.admin, 'Alex Morgan', 'Admin'),
    demo(accounts.warehouse, 'Walter Huber', 'Employee', 'Warehouse'),
  ],
};

const emailOf = (name: string) =>
  `${name
    .normalize('NFD')
    .replace(/[^a-z.]/gi, '')
    .toLowerCase()}@example.com`;

export async function seedStaff(service: CrudService, dice: Dice): Promise<Team[]> {
  const allNames = FIRST_NAMES.flatMap((firstName) =>
    LAST_NAMES.map((lastName) => ({ firstName, lastName })),
  );
  const names = dice.some(allNames, DEPARTMENTS.length * TEAM_SIZE);
  const teams: Team[] = [];
  for (const [index, { name, office, jobs }] of DEPARTMENTS.entries()) {
    const [departmentId, managerId] = [dice.id(), dice.id()];
    const costCentre = String(510 + index * 10).padStart(5, '0');
    const dailyMeeting = dice.pick(['09:00', '09:15', '09:30', '10:00']);
    await service.create(DepartmentEntity, [{ id: departmentId, name, office, costCentre, dailyMeeting }]);

    const people = names.splice(0, TEAM_SIZE).map((person, place) => ({
      id: place === 0 ? managerId : dice.id(),
      ...person,
      email: emailOf(`${person.firstName}.${person.lastName}`),
      groups: ['Employee'],
      phone: `+44 20 7946 0${dice.between(100, 999)}`,
      jobTitle: place === 0 ? `Head of ${name}` : dice.pick(jobs),
      departmentId,
      managerId: place === 0 ? null : managerId,
      startDate: dayAt(-dice.between(30, 3000)),
      salary: `${dice.between(84, 150) * 500 + (place === 0 ? 35_000 : 0)}.00`,
      ...DEMO_USERS[name]?.[place],
    }));
    await service.create(EmployeeEntity, people.slice(0, 1));
    await service.create(EmployeeEntity, people.slice(1));
    teams.push({ name, departmentId, managerId, memberIds: people.slice(1).map(({ id }) => id) });
  }
  return teams;
}

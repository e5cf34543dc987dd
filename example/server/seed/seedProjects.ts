import type { CrudService } from 'entity-admin/model';
import { ProjectEntity, ProjectsTags, TagEntity, TaskEntity } from '../../models/index.js';
import { dayAt, type Dice } from './Dice.js';
import type { Team } from './seedStaff.js';

const PROJECTS: Record<string, string> = {
  Engineering: `Billing API, Search upgrade, Mobile offline mode, Single sign-on, Build pipeline, Data warehouse,
    Status page, Database migration, Rate limiting, Webhook retries, Audit log, Load testing`,
  Design: `Brand refresh, Icon library, Onboarding flow, Dark theme, Accessibility review, Pricing page,
    Email templates, Customer interviews`,
  Sales: `Nordic expansion, Partner programme, Spring trade fair, Renewal playbook, Lead scoring, Demo environment,
    Public sector tender, Referral scheme`,
  Finance: `Annual audit, Expense cards, Payroll switch, Revenue forecast, E-invoicing, Insurance renewal,
    Supplier terms`,
  Operations: `Office move, Laptop refresh, Travel policy, Fire safety training, Warehouse layout, Carbon report,
    Summer offsite`,
  Support: `Help centre rewrite, Live chat trial, Weekend cover, Ticket triage, Video tutorials, Community forum`,
};

const TAGS = [
  'Compliance',
  'Cost saving',
  'Customer request',
  'Growth',
  'Internal',
  'Quick win',
  'Research',
  'Security',
];

const STEPS = `Agree the scope, Draft the plan, Estimate the cost, Compare suppliers, Review the risks, Run a pilot,
  Collect feedback, Write the guide, Train the team, Announce the launch`;

const GOALS = ['cut manual work', 'answer customers sooner', 'lower running costs', 'prepare for next year'];

const STATUSES = ['PLANNED', 'ACTIVE', 'ACTIVE', 'ACTIVE', 'ON_HOLD', 'DONE'] as const;

const itemsOf = (list = '') => list.split(/,\s+/);

export async function seedProjects(service: CrudService, dice: Dice, teams: Team[]): Promise<void> {
  const tags = TAGS.map((name) => ({ id: dice.id(), name }));
  await service.create(TagEntity, tags);

  for (const team of teams) {
    const projects = itemsOf(PROJECTS[team.name]).map((name) => ({
      id: dice.id(),
      name,
      status: dice.pick(STATUSES),
      departmentId: team.departmentId,
      description: `Led by ${team.name}, to ${dice.pick(GOALS)}.`,
      teamSize: dice.between(2, 9),
      budget: `${dice.between(8, 480) * 250}.00`,
      dueDate: dice.chance(90) ? dayAt(dice.between(200, 560)) : null,
      isBillable: dice.chance(35),
      website: dice.chance(50) ? `https://wiki.example.com/${name.toLowerCase().replaceAll(' ', '-')}` : null,
    }));
    await service.create(ProjectEntity, projects);

    const links = projects.flatMap((project) =>
      dice
        .some(tags, dice.between(1, 3))
        .map((tag) => ({ id: dice.id(), projectId: project.id, tagId: tag.id })),
    );
    await service.create(ProjectsTags, links);

    const tasks = projects.flatMap((project) =>
      dice.some(itemsOf(STEPS), dice.between(2, 6)).map((title) => ({
        id: dice.id(),
        title,
        projectId: project.id,
        assigneeId: dice.chance(85) ? dice.pick(team.memberIds) : null,
        priority: dice.pick(['LOW', 'NORMAL', 'NORMAL', 'HIGH'] as const),
        estimate: dice.between(1, 48) / 2,
        deadline: `${dayAt(dice.between(20, 200))}T${dice.between(10, 16)}:00:00Z`,
        isDone: project.status === 'DONE' || (project.status !== 'PLANNED' && dice.chance(40)),
      })),
    );
    await service.create(TaskEntity, tasks);
  }
}

-- What databases that were not made for this package look like.
create type finish as enum ('matt', 'high gloss');
create type grade as enum ('1st', '2nd');

create table part (
  code text primary key,
  name text not null unique,
  finish finish,
  grade grade,
  sizes integer[],
  lead_time interval,
  stock bigint not null default 0 check (stock >= 0),
  owner text,
  created timestamptz not null default now()
);
comment on column part.name is 'As it''s printed on the "box".';
create function part_shout(part part) returns text as 'select upper(part.name)' language sql stable;

create table depot (
  depot_no integer primary key,
  name text,
  parent_no integer references depot
);

create table shelf (
  depot_no integer references depot,
  part_code text references part,
  amount integer not null,
  primary key (depot_no, part_code)
);

create table transfer (
  id bigserial primary key,
  source_id integer not null references depot,
  target_id integer not null references depot,
  due date
);

create table depot_plan (
  depot_id integer primary key references depot,
  floors integer
);

create table file (id serial primary key, name text);

create view stock_total as select sum(stock) as total from part;

create table memo (
  id serial primary key,
  author text not null,
  is_shared boolean not null default false,
  body text
);
alter table memo enable row level security;
create policy own on memo using (author = current_setting('app.user', true));
create policy shared on memo for select using (is_shared);

-- Roles belong to the cluster, in which another test may have made this one.
do $$ begin create role entity_admin_clerk; exception when duplicate_object or unique_violation then null; end $$;
grant select, insert, update, delete on memo to entity_admin_clerk;
grant usage on sequence memo_id_seq to entity_admin_clerk;
grant select on part to entity_admin_clerk;

insert into part (code, name) values ('part 1/2', 'Half'), ('50%', 'Fifty'), ('500', 'Five hundred');
insert into depot values (1, 'North', null), (2, 'South', 1), (3, 'East', 1);
insert into shelf values (1, 'part 1/2', 5), (1, '50%', 6), (2, '50%', 7);
insert into transfer values (9007199254740993, 1, 2, '2021-03-14'), (2, 3, 1, null);
insert into memo (author, is_shared, body) values ('ada', false, 'mine'), ('bob', true, 'shared'), ('bob', false, 'secret');

-- Tables as the ORMs of applications make them: without defaults for their time stamps, and sometimes for their keys.
create type rating as enum ('G', 'PG', 'PG-13', 'NC-17');
create type currency as enum ('EUR', 'GBP', 'YEN');

create table schema_migrations (version text primary key);
create table staff (
  id bigserial primary key,
  status text not null,
  first_name text not null,
  last_name text not null,
  avatar_url text,
  password text,
  two_factor_secret text,
  reset_password_token text,
  reset_password_sent_at timestamp,
  token_type text,
  secretary text,
  created_at timestamp not null,
  updated_at timestamp not null
);
create table accounts (id serial primary key, email text not null unique, password_digest text not null);
create table sessions (session_key text primary key, expires timestamp);
create table projects (id uuid primary key, name text not null unique, rating rating, currency currency);
create table projects_staff (
  id serial primary key,
  project_id uuid not null references projects,
  staff_id bigint not null references staff,
  created_at timestamp not null,
  updated_at timestamp not null
);
create table labels (
  id text primary key,
  project_id uuid not null references projects,
  name text not null,
  "createdAt" timestamp default now(),
  "updatedAt" timestamp,
  unique (project_id, name)
);
create table "_LabelToStaff" ("A" text references labels, "B" bigint references staff, primary key ("A", "B"));
create table watchers (
  account_id integer references accounts,
  project_id uuid references projects,
  since timestamptz not null default now(),
  primary key (account_id, project_id)
);
create table visits (
  id serial primary key,
  account_id integer not null references accounts,
  project_id uuid not null references projects,
  created_at timestamp not null
);
create table expenses (id serial primary key, description text, amount numeric, staff_id bigint references staff);
create table orders (id serial primary key, status text not null, customer_name text, order_no text not null unique);
create table payments (id serial primary key, method text not null, amount numeric);
create table articles (id serial primary key, title text, fulltext tsvector not null);
create trigger index_articles before insert or update on articles
  for each row execute function tsvector_update_trigger(fulltext, 'pg_catalog.english', title);
create table gifts (id serial primary key, owner_id bigint references staff);

-- The tables behind the models in test/fixtures/market.
create table hall (id serial primary key, name text, has_power boolean);

create table stall (
  id serial primary key,
  name text,
  needs_power boolean,
  watts integer,
  hall_id integer references hall,
  days text[],
  photo text,
  story text
);

create table ware (
  id serial primary key,
  stall_id integer not null references stall on delete cascade,
  title text not null unique,
  price numeric,
  position integer,
  unique (stall_id, position)
);

create table licence (
  id serial primary key,
  stall_id integer unique references stall on delete cascade,
  holder text not null,
  valid_until date
);

-- The tables behind `conformanceModels`.
create type book_format as enum ('paper', 'audio');

create table conformance_author (
  id serial primary key,
  name text not null unique,
  born date
);

create table conformance_book (
  id uuid primary key default gen_random_uuid(),
  title text not null,
  subtitle text,
  pages integer,
  rating double precision,
  price numeric,
  in_print boolean,
  published timestamptz,
  reading_at time,
  format book_format,
  details jsonb,
  author_id integer references conformance_author
);

create table conformance_topic (
  id text primary key,
  name text
);

create table conformance_book_topic (
  id uuid primary key default gen_random_uuid(),
  book_id uuid not null references conformance_book on delete cascade,
  topic_id text not null references conformance_topic on delete cascade
);

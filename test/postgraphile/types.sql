-- A column of every kind, and a domain over most of them.
create extension citext;
create extension hstore;
create extension ltree;
create type mood as enum ('calm', 'very cross');
create type rank as enum ('1st', '2nd');
create type address as (street text, town text);
create domain year as integer check (value between 1901 and 2155);
create domain recent_year as year check (value > 2000);
create domain ratio as double precision;
create domain price as numeric(30, 10);
create domain serial_no as bigint;
create domain flag as boolean;
create domain email as text check (value like '%@%');
create domain country as char(3);
create domain day as date;
create domain instant as timestamptz;
create domain clock as time;
create domain guid as uuid;
create domain settings as jsonb;
create domain temper as mood;
create domain words as text[];
create domain blob as bytea;

create table sample (
  id serial primary key,
  a_smallint smallint, a_integer integer, a_bigint bigint, a_real real, a_double double precision,
  a_numeric numeric, a_money money, a_boolean boolean,
  a_text text, a_varchar varchar(10), a_char char(10), a_citext citext, a_name name,
  a_date date, a_time time, a_timetz timetz, a_timestamp timestamp, a_timestamptz timestamptz,
  a_uuid uuid, a_json json, a_jsonb jsonb, a_hstore hstore, a_mood mood, a_rank rank,
  a_inet inet, a_cidr cidr, a_macaddr macaddr, a_bits varbit, a_xml xml, a_ltree ltree, a_oid oid,
  a_bytea bytea, a_tsvector tsvector, a_box box,
  a_interval interval, a_point point, a_range int4range, a_address address,
  integers integer[], bigints bigint[], texts text[], moods mood[], years year[], jsons jsonb[],
  d_year year, d_recent_year recent_year, d_ratio ratio, d_price price, d_serial_no serial_no, d_flag flag,
  d_email email, d_country country, d_day day, d_instant instant, d_clock clock, d_guid guid,
  d_settings settings, d_temper temper, d_words words, d_blob blob
);

create table season (year year primary key, name text);
create table currency (code char(5) primary key, name text);
create table game (id serial primary key, year integer references season, currency_code char(5) references currency);
create table reading (sensor guid, taken_at timestamptz, level integer, primary key (sensor, taken_at));
create table switch (
  id serial primary key,
  name text,
  is_on boolean not null default true,
  is_lit boolean default true,
  is_safe boolean not null
);
